// What the stiffness and the peaks of stress need. The other needs are in contact_needs.cpp, path_needs.cpp and
// bond_needs.cpp.
#include "solver/adapt/needs.h"

#include "solver/core/text.h"
#include "solver/meshing/mesher.h"
#include "solver/outline/chains.h"

namespace sgbem {
namespace {

/// A plan aims at this fraction of the tolerance, so that its mesh is likely to pass with room for the steps' error.
constexpr double aim_fraction = 0.44;

/// The estimate is as often low as high. So that a tolerance nearly always holds, it is taken this many times.
constexpr double caution = 1.6;

/// Peaks are not judged within this fraction of a body's size from a singular point, nor within this many elements.
constexpr double rough_reach = 0.02;
constexpr double rough_elements = 1.5;

/// A formula jumps if it still seems to on elements of this fraction of the body's size.
constexpr double sharp_jump = 5e-4;

/// The highest tension counts if it is at least this fraction of the highest compression, and the other way round.
constexpr double lesser_peak = 0.3;

/// A body's stresses are as good as its own stiffness. So its error counts by this much of its part in the highest
/// stress.
constexpr double stress_weight = 0.5;

/// A singular point may be refined this much in a round, since that takes few elements.
constexpr double most_parts_at_point = 40;

/// At a singular point the error falls like the size to a power of 1 to 2, where elsewhere it is 4.
constexpr double singular_power = 1.2;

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

}  // namespace

Needs::Needs(const Geometry& geometry, const Meshing& meshing, const Run& run, double tolerance, bool may_coarsen)
    : geometry_(geometry),
      meshing_(meshing),
      mesh_(meshing.mesh),
      run_(run),
      aim_(aim_fraction * tolerance),
      paths_(run.replay),
      singular_(paths_.travels.size()),
      rough_points_(find_rough_points(run.samples)),
      is_rough_(mesh_.nodes.size()) {
  const SurfaceStresses stresses = run.replay.stresses(run.samples.steps, run.samples.fields);
  const Matrix& stress = stresses.along;
  Vector highest = Vector::Zero(count(mesh_.bodies));
  for (int node = 0; node < count(mesh_.nodes); ++node) {
    const Mesh::Node& own = mesh_.nodes[node];
    // A body that is held all round, or only moves, has rounding for a stress.
    const bool is_still = !run.model().rigid(own.body) && run.samples.deformations[own.body] == 0;
    is_rough_[node] = is_still || std::any_of(rough_points_.begin(), rough_points_.end(), [&](const RoughPoint& point) {
                        const Mesh::Node& rough = mesh_.nodes[point.node];
                        return norm(own.place - rough.place) <=
                               std::max(rough_reach * geometry.body_size(rough.body), rough_elements * size_at(node));
                      });
    for (const int e : {own.before, own.after}) is_rough_[node] = is_rough_[node] || (e >= 0 && paths_.touched[e]);
    if (is_rough_[node] || own.corner) continue;
    // In pure shear, as in a twisted bush, the stress along the edge is no measure of its own error.
    // Nor is it in a ring that has nearly only hoop stress.
    const double least = lesser_peak * std::max(stresses.shear.row(node).cwiseAbs().maxCoeff(),
                                                mesh_.revolved ? stresses.hoop.row(node).cwiseAbs().maxCoeff() : 0);
    peak_stresses_ = {std::max({peak_stresses_[0], least, stress.row(node).maxCoeff()}),
                      std::max({peak_stresses_[1], least, -stress.row(node).minCoeff()})};
    highest[own.body] = std::max(highest[own.body], stress.row(node).cwiseAbs().maxCoeff());
  }
  if (highest.sum() > 0) highest *= stress_weight / highest.sum();
  std::vector<bool> on_paths = paths_.on_path;
  for (int e = 0; e < count(on_paths); ++e) on_paths[e] = on_paths[e] || paths_.dented[e];
  const Estimate beside_paths = estimate_error(run.samples, run.check, highest, on_paths);
  plan_stiffness(beside_paths, may_coarsen);
  plan_stress_peaks(stress);
  if (mesh_.revolved) plan_hoop_stress(stresses.hoop);
  plan_contacts();
  if (run.model().has_bonds()) plan_bonds();
  if (!contains(paths_.travels, true)) return;
  // The depth of such a dent is nothing beside the travel, and would take thousands of elements.
  const Estimate all = estimate_error(run.samples, run.check, highest, paths_.dented);
  note(caution * all.error, "the stiffness", mesh_.elements[all.worst_element()].nodes[0]);
  plan_paths(all.error - beside_paths.error, all.worst_element(), aim_ / caution / 2);
}

std::string Needs::worst() const { return worst_.quantity + (" at " + to_text(mesh_.nodes[worst_.node].position)); }

bool Needs::is_worst_at_limit() const {
  return size_at(worst_.node) < 2 * shortest_element * geometry_.body_size(mesh_.nodes[worst_.node].body);
}

void Needs::note(double error, const char* quantity, int node) {
  if (error > worst_.error) worst_ = {error, quantity, node};
}

Station Needs::station_of(int node) const {
  const Mesh::Node& own = mesh_.nodes[node];
  return own.after >= 0 ? meshing_.stretches[own.after].at(0) : meshing_.stretches[own.before].at(1);
}

double Needs::size_at(int node) const {
  const Mesh::Node& own = mesh_.nodes[node];
  const auto length = [&](int e) { return e >= 0 && !mesh_.is_on_axis(e) ? mesh_.elements[e].length : 0; };
  return std::max(length(own.before), length(own.after));
}

/// `shift` is along the track, from the station to the middle of the limit.
void Needs::limit_around(Station station, double shift, double reach, double size) {
  const Geometry::Track& track = geometry_.tracks()[station.track];
  const double from = station.s + shift - reach;
  const double to = station.s + shift + reach;
  plan_.limits.push_back(
      {{station.track, track.closed ? from : track.wrapped(from), track.closed ? to : track.wrapped(to)}, size});
}

/// An element's part c of the error falls to c / n^3 if it is divided into n. The fewest elements reach a total if each
/// new one has the same part, so n = (c / part)^(1/4).
void Needs::plan_stiffness(const Estimate& estimate, bool may_coarsen) {
  stiffness_error_ = estimate.error;
  note(caution * estimate.error, "the stiffness", mesh_.elements[estimate.worst_element()].nodes[0]);
  // The parts are each element's worst over time, and may add up to more than the error at any one time.
  const double aim = aim_ / caution * std::clamp(estimate.parts.sum() / (estimate.error + 1e-3 * aim_), 1.0, 3.0);
  const double part = std::pow(aim / std::max(estimate.parts.array().pow(0.25).sum(), 1e-9), 4.0 / 3);
  for (int e = 0; e < count(mesh_.elements); ++e) {
    const double parts = std::clamp(std::pow(estimate.parts[e] / part, 0.25), may_coarsen ? 0.3 : 1, most_parts);
    plan_.limits.push_back({meshing_.stretches[e], meshing_.stretches[e].length() / parts});
  }
  for (const RoughPoint& point : rough_points_) {
    for (const int e : {mesh_.nodes[point.node].before, mesh_.nodes[point.node].after}) {
      if (e < 0 || estimate.parts[e] == 0 || mesh_.is_on_axis(e)) continue;
      // Longer elements would hide the peaks around it, or take a narrow bump of a formula for a jump.
      const bool in_formula = !is_tag_end(mesh_, mesh_.nodes[point.node]) && !mesh_.nodes[point.node].corner;
      const double longest = (in_formula ? sharp_jump : rough_reach / 3) * geometry_.body_size(mesh_.elements[e].body);
      plan_.limit_at(station_of(point.node), longest);
      if (mesh_.elements[e].length > 2 * longest) note(2 * aim_, "the stress", point.node);
      if (point.singularity.empty()) continue;
      const double parts = std::min(std::pow(estimate.parts[e] / part, 1 / singular_power), most_parts_at_point);
      plan_.limit_at(station_of(point.node), mesh_.elements[e].length / parts);
    }
  }
  for (const Finding& missed : run_.check.missed_contacts()) {
    const Stretch& element = meshing_.stretches[missed.element];
    plan_.limits.push_back({element, element.length() / 3});
    plan_.limit_at(element.at(missed.xi), element.length() / (2 * most_parts));
  }
}

std::vector<Needs::Contact> Needs::contacts_at(const Contacts& contacts) const {
  const std::vector<ContactNode>& nodes = contacts.nodes();
  const auto both_sides = [&](int i) {
    return std::array{nodes[i].node, mesh_.elements[nodes[i].opposite].nodes[0],
                      mesh_.elements[nodes[i].opposite].nodes[1]};
  };
  std::vector<Contact> found(mesh_.nodes.size());
  const auto measures = contacts.zones.measure(contacts.force, contacts.status, 0, [&](const Zones::End& end) {
    for (const int i : {end.inner, end.outer}) {
      for (const int node : both_sides(i)) found[node].at_zone_end = true;
    }
  });
  for (int i = 0; i < count(nodes); ++i) {
    if (contacts.status[i] != Status::stick) continue;
    for (const int node : both_sides(i)) found[node].stuck_in = measures[nodes[i].pair].contact_length;
  }
  return found;
}

void Needs::plan_stress_peaks(const Matrix& stress) {
  for (int k = 0; k < stress.cols() && peak_stress() > 0; ++k) {
    const std::vector<Contact> found = contacts_at(run_.samples.contacts(k));
    for (int node = 0; node < count(mesh_.nodes); ++node) {
      const double peak = peak_stresses_[stress(node, k) > 0 ? 0 : 1];
      if (!is_rough_[node] && mesh_.girth(node) == 0) plan_pole(stress.col(k), node, peak);
      if (is_rough_[node] || mesh_.nodes[node].corner) continue;
      if (std::abs(stress(node, k)) >= rival_peak * peak) plan_stress_peak(stress.col(k), node, found[node]);
      if (std::abs(stress(node, k)) >= lesser_peak * peak_stress())
        plan_curve(node, std::abs(stress(node, k)) / peak_stress());
    }
  }
}

/// Near the axis an error has little area, and so hardly counts in the stiffness. But the true stress is even in the
/// radius, so a parabola through two nodes further out tells how far it is off.
void Needs::plan_pole(const Eigen::Ref<const Vector>& stress, int node, double peak) {
  const int way = mesh_.is_on_axis(mesh_.nodes[node].after) ? 0 : 1;
  std::array<int, pole_nodes + 1> nodes{node};
  for (int k = 1; k <= pole_nodes; ++k) {
    const Mesh::Node& last = mesh_.nodes[nodes[k - 1]];
    nodes[k] = mesh_.elements[way == 0 ? last.before : last.after].nodes[way];
    if (mesh_.nodes[nodes[k]].corner || is_rough_[nodes[k]]) return;
  }
  if (std::abs(stress[node]) < rival_peak * peak) return;
  const auto square = [&](int k) { return std::pow(mesh_.girth(nodes[k]), 2); };
  const double smooth = std::lerp(stress[nodes[pole_nodes / 2]], stress[nodes[pole_nodes]],
                                  square(pole_nodes / 2) / (square(pole_nodes / 2) - square(pole_nodes)));
  const double miss = std::abs(stress[node] - smooth) / peak_stress();
  note(miss + stiffness_error_ / 2, "the peak of SurfaceStress", node);
  const double size = size_at(node) / std::clamp(std::sqrt(miss / (aim_ / 2)), 0.5, most_parts);
  limit_around(station_of(node), 0, pole_nodes * size, size);
}

/// Around a narrow bore the radial displacement goes like 1 / r, but there is too little area to show in the stiffness.
void Needs::plan_hoop_stress(const Matrix& hoop) {
  double scale = peak_stress();
  for (int node = 0; node < hoop.rows(); ++node) {
    if (!is_rough_[node]) scale = std::max(scale, hoop.row(node).cwiseAbs().maxCoeff());
  }
  for (int e = 0; e < count(mesh_.elements) && scale > 0; ++e) {
    auto [inner, outer] = mesh_.elements[e].nodes;
    if (mesh_.girth(inner) > mesh_.girth(outer)) std::swap(inner, outer);
    if (mesh_.girth(inner) == 0 || is_rough_[inner] || is_rough_[outer]) continue;
    const double widening = mesh_.girth(outer) / mesh_.girth(inner) - 1;
    const double change = (hoop.row(outer) - hoop.row(inner)).cwiseAbs().maxCoeff() / scale;
    for (const int end : {inner, outer}) {
      if (!mesh_.nodes[end].corner || widening == 0) continue;
      note(corner_hoop_miss * change, "HoopStress", end);
      plan_.limit_at(station_of(end),
                     mesh_.elements[e].length / std::clamp(corner_hoop_miss * change / aim_, 0.3, most_parts_at_point));
    }
    const double miss = hoop_miss * change * std::min(widening, 1.0);
    note(miss, "HoopStress", inner);
    if (miss <= aim_ / 4) continue;
    const double size = mesh_.elements[e].length / std::min(std::sqrt(miss / aim_), most_parts);
    if (widening <= 1) {
      plan_.limits.push_back({meshing_.stretches[e], size});
    } else if (miss > aim_) {
      plan_.limit_at(station_of(inner), size / std::min(widening, most_parts_at_point));
    }
  }
}

/// The stress on a polygon differs from that on its curve by about the square of its turns.
void Needs::plan_curve(int node, double weight) {
  for (const int e : {mesh_.nodes[node].before, mesh_.nodes[node].after}) {
    const Mesh::Element& element = mesh_.elements[e];
    if (element.curvature == 0) continue;
    const double per_square = weight * element.curvature * element.curvature;
    note(per_square * element.length * element.length, "SurfaceStress", node);
    plan_.limits.push_back({meshing_.stretches[e], std::sqrt(aim_ / per_square)});
  }
}

/// Short elements on a curve lie further out than the long chords beside them, and take the stress of a bump or a
/// notch.
void Needs::plan_even_curve(int node) {
  for (const int way : {0, 1}) {
    int e = way == 0 ? mesh_.nodes[node].before : mesh_.nodes[node].after;
    for (int n = 0; n < bump_elements && mesh_.elements[e].curvature != 0; ++n, e = mesh_.neighbour(e, way)) {
      const double per_length = bump_miss * std::abs(mesh_.elements[e].curvature);
      note(per_length * (mesh_.elements[e].length - size_at(node)), "the peak of SurfaceStress", node);
      plan_.limits.push_back({meshing_.stretches[e], size_at(node) + aim_ / 2 / per_length});
      if (mesh_.nodes[mesh_.elements[e].nodes[way]].corner) break;
    }
  }
}

/// A corner shows a mean of its two faces, so the node beside it is compared with its other neighbour alone.
void Needs::plan_stress_peak(const Eigen::Ref<const Vector>& stress, int node, const Contact& contact) {
  const double sign = stress[node] > 0 ? 1 : -1;
  const double scale = peak_stress();
  const Mesh::Element& before = mesh_.elements[mesh_.nodes[node].before];
  const Mesh::Element& after = mesh_.elements[mesh_.nodes[node].after];
  const int first = mesh_.nodes[before.nodes[0]].corner ? after.nodes[1] : before.nodes[0];
  const int second = mesh_.nodes[after.nodes[1]].corner ? before.nodes[0] : after.nodes[1];
  if (sign * stress[first] > sign * stress[node] || sign * stress[second] > sign * stress[node] || is_rough_[first] ||
      is_rough_[second])
    return;
  const bool is_cusp = contact.at_zone_end;
  if (is_cusp && has_singular_ends(run_.model())) return;
  const double above =
      sign * (stress[node] - std::lerp(stress[first], stress[second], before.length / (before.length + after.length)));
  double miss = (is_cusp ? cusp_miss : smooth_miss) * above;
  if (contact.stuck_in > 0 && !is_cusp) miss = std::min(miss, stuck_peak_miss(node, contact.stuck_in) * scale);
  const double excess = sign * stress[node] + miss - peak_stresses_[sign > 0 ? 0 : 1];
  if (excess <= 0 || sign * stress[node] + 2 * miss < lesser_peak * scale) return;
  note(excess / scale + stiffness_error_ / 2, "the peak of SurfaceStress", node);
  plan_even_curve(node);
  const double parts = std::pow(excess / scale / (aim_ / 2), is_cusp ? 2 : 0.5);
  const double size = size_at(node) / std::clamp(parts, 0.5, is_cusp ? 2 * most_parts : most_parts);
  limit_around(station_of(node), 0, std::max((is_cusp ? 0.6 : 1) * size_at(node), 2 * size), size);
}

}  // namespace sgbem
