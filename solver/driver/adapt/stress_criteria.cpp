// What the peaks of stress need of a mesh.
#include "solver/driver/adapt/refinement_criteria.h"

namespace sgbem {
namespace {

/// A nodal peak is off by this fraction of how far it stands above its neighbours' line: a smooth one, and the cusp at
/// the end of a zone. The one falls like the square of the size, and the other like its root.
constexpr double smooth_miss = 0.5;
constexpr double cusp_miss = 1.7;

/// The stress on the axis is compared with that of nodes up to this many away.
constexpr int pole_nodes = 8;

/// The hoop stress is off by this fraction of its change along an element, times the relative change of the radius.
/// At a corner, which has the element on one side only, it is off by the second fraction of that change itself.
constexpr double hoop_miss = 0.3;
constexpr double corner_hoop_miss = 0.15;

/// A peak on a curve is off by this fraction of how much more the elements around it turn, as far as so many of them.
constexpr double bump_miss = 0.15;
constexpr int bump_elements = 12;

/// A peak is off by this fraction of how far the stress across the wall stands above its neighbours' line, if the
/// elements there are as long as the wall is thick.
constexpr double far_miss = 0.5;

/// How far the stress at a node stands above the line between two others, that are taken for its neighbours.
double above_line(const Mesh& mesh, const Eigen::Ref<const Vector>& stress, int node, int first, int second) {
  const double before = mesh.elements[mesh.nodes[node].before].length;
  const double after = mesh.elements[mesh.nodes[node].after].length;
  return stress[node] - std::lerp(stress[first], stress[second], before / (before + after));
}

}  // namespace

std::vector<RefinementCriteria::Contact> RefinementCriteria::contacts_at(const Contacts& contacts) const {
  const std::vector<ContactNode>& nodes = contacts.nodes();
  const auto both_sides = [&](int i) {
    return std::array{nodes[i].node, mesh_.elements[nodes[i].opposite].nodes[0],
                      mesh_.elements[nodes[i].opposite].nodes[1]};
  };
  std::vector<Contact> found(mesh_.nodes.size());
  const auto measures = contacts.zones.measure(contacts.force, contacts.status, 0, [&](const Zones::End& end) {
    for (const int i : {end.inner, end.outer}) {
      for (const int node : both_sides(i)) {
        found[node].at_zone_end = true;
        found[node].has_friction |= run_.model().pairs[nodes[i].pair].friction > 0;
      }
    }
  });
  for (int i = 0; i < count(nodes); ++i) {
    if (contacts.status[i] != Status::stick) continue;
    for (const int node : both_sides(i)) found[node].sticking_contact_length = measures[nodes[i].pair].contact_length;
  }
  return found;
}

void RefinementCriteria::plan_stress_peaks(const Matrix& stress) {
  for (int k = 0; k < stress.cols() && peak_stress() > 0; ++k) {
    const std::vector<Contact> found = contacts_at(run_.samples.contacts(k));
    for (int node = 0; node < count(mesh_.nodes); ++node) {
      if (run_.model().rigid(mesh_.nodes[node].body)) continue;  // it has no stress, and may be an open line
      const double peak = peak_stresses_[stress(node, k) > 0 ? 0 : 1];
      if (!is_singular_[node] && mesh_.circumference(node) == 0) plan_pole(stress.col(k), node, peak);
      if (is_singular_[node] || mesh_.nodes[node].corner) continue;
      if (std::abs(stress(node, k)) >= candidate_peak_fraction * peak)
        plan_stress_peak(stress.col(k), node, found[node]);
      if (std::abs(stress(node, k)) >=
          std::max(candidate_peak_fraction * peak, secondary_peak_fraction * peak_stress()))
        plan_far_side(stress.col(k), mesh_.nodes[node].after);
      if (std::abs(stress(node, k)) >= secondary_peak_fraction * peak_stress())
        plan_curve(node, std::abs(stress(node, k)) / peak_stress());
    }
  }
}

/// Near the axis an error has little area, and so hardly counts in the stiffness. But the true stress is even in the
/// radius, so a parabola through two nodes further out tells how far it is off.
void RefinementCriteria::plan_pole(const Eigen::Ref<const Vector>& stress, int node, double peak) {
  const int way = mesh_.is_on_axis(mesh_.nodes[node].after) ? 0 : 1;
  std::array<int, pole_nodes + 1> nodes{node};
  for (int k = 1; k <= pole_nodes; ++k) {
    const Mesh::Node& last = mesh_.nodes[nodes[k - 1]];
    nodes[k] = mesh_.elements[way == 0 ? last.before : last.after].nodes[way];
    if (mesh_.nodes[nodes[k]].corner || is_singular_[nodes[k]]) return;
  }
  if (std::abs(stress[node]) < candidate_peak_fraction * peak) return;
  const auto square = [&](int k) { return std::pow(mesh_.circumference(nodes[k]), 2); };
  const double smooth = std::lerp(stress[nodes[pole_nodes / 2]], stress[nodes[pole_nodes]],
                                  square(pole_nodes / 2) / (square(pole_nodes / 2) - square(pole_nodes)));
  const double deviation = std::abs(stress[node] - smooth) / peak_stress();
  record_error(deviation + stiffness_error_ / 2, "the peak of SurfaceStress", node);
  const double size = size_at(node) / std::clamp(std::sqrt(deviation / (target_ / 2)), 0.5, max_parts);
  limit_around(curve_point(node), 0, pole_nodes * size, size);
}

/// Around a narrow bore the radial displacement goes like 1 / r, but there is too little area to show in the stiffness.
void RefinementCriteria::plan_hoop_stress(const Matrix& hoop) {
  double scale = peak_stress();
  for (int node = 0; node < hoop.rows(); ++node) {
    if (!is_singular_[node]) scale = std::max(scale, hoop.row(node).cwiseAbs().maxCoeff());
  }
  for (int e = 0; e < count(mesh_.elements) && scale > 0; ++e) {
    auto [inner, outer] = mesh_.elements[e].nodes;
    if (mesh_.circumference(inner) > mesh_.circumference(outer)) std::swap(inner, outer);
    if (mesh_.circumference(inner) == 0 || is_singular_[inner] || is_singular_[outer]) continue;
    const double widening = mesh_.circumference(outer) / mesh_.circumference(inner) - 1;
    const double change = (hoop.row(outer) - hoop.row(inner)).cwiseAbs().maxCoeff() / scale;
    for (const int end : {inner, outer}) {
      if (!mesh_.nodes[end].corner || widening == 0) continue;
      record_error(corner_hoop_miss * change, "HoopStress", end);
      plan_.limit_at(curve_point(end), mesh_.elements[e].length /
                                           std::clamp(corner_hoop_miss * change / target_, 0.3, max_singular_parts));
    }
    const double deviation = hoop_miss * change * std::min(widening, 1.0);
    record_error(deviation, "HoopStress", inner);
    if (deviation <= target_ / 4) continue;
    const double size = mesh_.elements[e].length / std::min(std::sqrt(deviation / target_), max_parts);
    if (widening <= 1) {
      plan_.limits.push_back({meshing_.intervals[e], size});
    } else if (deviation > target_) {
      plan_.limit_at(curve_point(inner), size / std::min(widening, max_singular_parts));
    }
  }
}

/// The stress on a polygon differs from that on its curve by about the square of its turns.
void RefinementCriteria::plan_curve(int node, double weight) {
  for (const int e : {mesh_.nodes[node].before, mesh_.nodes[node].after}) {
    const Mesh::Element& element = mesh_.elements[e];
    if (element.curvature == 0) continue;
    const double per_square = weight * element.curvature * element.curvature;
    record_error(per_square * element.length * element.length, "SurfaceStress", node);
    plan_.limits.push_back({meshing_.intervals[e], std::sqrt(target_ / per_square)});
  }
}

/// What the elements across a narrow wall miss has too little energy to count in the stiffness, but it reaches the
/// peak.
void RefinementCriteria::plan_far_side(const Eigen::Ref<const Vector>& stress, int element) {
  const auto [far, thickness] = run_.solution.far_sides[element];
  if (far < 0 || mesh_.is_on_axis(far)) return;
  const double length = mesh_.elements[far].length;
  for (const int node : mesh_.elements[far].nodes) {
    if (is_singular_[node] || mesh_.nodes[node].corner) continue;
    const int first = mesh_.elements[mesh_.nodes[node].before].nodes[0];
    const int second = mesh_.elements[mesh_.nodes[node].after].nodes[1];
    if (mesh_.nodes[first].corner || mesh_.nodes[second].corner) continue;
    const double above = above_line(mesh_, stress, node, first, second);
    const double deviation = far_miss * std::abs(above) / peak_stress() * std::min(1.0, length / thickness);
    if (deviation < target_ / 16) continue;
    record_error(deviation + stiffness_error_ / 2, "the peak of SurfaceStress", node);
    plan_.limits.push_back(
        {meshing_.intervals[far], length / std::min(std::cbrt(deviation / (target_ / 2)), max_parts)});
  }
}

/// In the valleys of a wavy edge, the stress is higher by twice the slope.
void RefinementCriteria::plan_waviness_stress(const Matrix& stress) {
  for (int e = 0; e < count(mesh_.elements) && peak_stress() > 0; ++e) {
    const Geometry::Fit& fit = meshing_.fits[e];
    if (fit.slope == 0) continue;
    for (const int node : mesh_.elements[e].nodes) {
      if (is_singular_[node] || mesh_.nodes[node].corner) continue;
      const std::array own{stress.row(node).maxCoeff(), -stress.row(node).minCoeff()};
      for (const int sign : {0, 1}) {
        const double raised = (1 + 2 * fit.slope) * own[sign];
        const double excess = raised - std::max(peak_stresses_[sign], secondary_peak_fraction * peak_stress());
        if (excess > 0) plan_waviness(e, excess / peak_stress(), "the stress at small bumps");
      }
    }
  }
}

/// Short elements on a curve lie further out than the long chords beside them, and take the stress of a bump or a
/// notch.
void RefinementCriteria::plan_uniform_curve(int node) {
  for (const int way : {0, 1}) {
    int e = way == 0 ? mesh_.nodes[node].before : mesh_.nodes[node].after;
    for (int n = 0; n < bump_elements && mesh_.elements[e].curvature != 0; ++n, e = mesh_.neighbour(e, way)) {
      const double per_length = bump_miss * std::abs(mesh_.elements[e].curvature);
      record_error(per_length * (mesh_.elements[e].length - size_at(node)), "the peak of SurfaceStress", node);
      plan_.limits.push_back({meshing_.intervals[e], size_at(node) + target_ / 2 / per_length});
      if (mesh_.nodes[mesh_.elements[e].nodes[way]].corner) break;
    }
  }
}

/// A corner shows a mean of its two faces, so the node beside it is compared with its other neighbour alone.
void RefinementCriteria::plan_stress_peak(const Eigen::Ref<const Vector>& stress, int node, const Contact& contact) {
  const double sign = stress[node] > 0 ? 1 : -1;
  const double scale = peak_stress();
  const Mesh::Element& before = mesh_.elements[mesh_.nodes[node].before];
  const Mesh::Element& after = mesh_.elements[mesh_.nodes[node].after];
  const int first = mesh_.nodes[before.nodes[0]].corner ? after.nodes[1] : before.nodes[0];
  const int second = mesh_.nodes[after.nodes[1]].corner ? before.nodes[0] : after.nodes[1];
  if (sign * stress[first] > sign * stress[node] || sign * stress[second] > sign * stress[node] ||
      is_singular_[first] || is_singular_[second])
    return;
  const bool is_cusp = contact.at_zone_end;
  if (is_cusp && (!contact.has_friction || has_singular_ends(run_.model()))) return;
  const double above = sign * above_line(mesh_, stress, node, first, second);
  double deviation = (is_cusp ? cusp_miss : smooth_miss) * above;
  if (contact.sticking_contact_length > 0 && !is_cusp)
    deviation = std::min(deviation, max_stick_peak_error(node, contact.sticking_contact_length) * scale);
  const double excess = sign * stress[node] + deviation - peak_stresses_[sign > 0 ? 0 : 1];
  if (excess <= 0 || sign * stress[node] + 2 * deviation < secondary_peak_fraction * scale) return;
  record_error(excess / scale + stiffness_error_ / 2, "the peak of SurfaceStress", node);
  plan_uniform_curve(node);
  const double parts = std::pow(excess / scale / (target_ / 2), is_cusp ? 2 : 0.5);
  const double size = size_at(node) / std::clamp(parts, 0.5, is_cusp ? 2 * max_parts : max_parts);
  limit_around(curve_point(node), 0, std::max((is_cusp ? 0.6 : 1) * size_at(node), 2 * size), size);
}

}  // namespace sgbem
