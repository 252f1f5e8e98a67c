#include "solver/driver/adapt/indicators.h"

namespace sgbem {
namespace {

using Role = Indicator::Role;

/// A contact that is shorter than this fraction of the smaller body is judged as if it were that long. Otherwise a
/// contact that barely closes would need elements below the minimum length.
constexpr double shortest_contact = 1e-4;

/// The measured error of a force or a smooth peak, over its true one. The comparison assumes a lower order of
/// convergence than smooth fields have, and so overstates their error by about this factor.
constexpr double measured_per_predicted = 2;

/// An element that follows its curve deviates from it by a slope of up to this times its distance, over its length. A
/// steeper slope shows bumps that are shorter than the element.
constexpr double resolved_slope = 18;

/// An element's share c of the error falls to c / n^3 if it is divided into n parts. The fewest elements reach the
/// total e if all have equal shares, which gives n^3 = c^(3/4) S / e with S = sum of c^(1/4). At the tip of a crack,
/// the strongest singularity, the share falls only to c / n, which gives n^(3/4) instead.
void add_energy(const MeshedRun& meshed, std::vector<Indicator>& all) {
  const Run& run = *meshed.run;
  const Mesh& mesh = meshed.mesh;
  const std::vector<CurveInterval>& intervals = meshed.meshing->intervals;
  // A body's stresses are as good as its own stiffness, so each body counts at least by its share of the stress.
  Vector weights = Vector::Zero(count(mesh.bodies));
  for (int node = 0; node < count(mesh.nodes); ++node)
    weights[mesh.nodes[node].body] = std::max(weights[mesh.nodes[node].body], meshed.peaks.regular_stress[node]);
  if (weights.sum() > 0) weights /= measured_per_predicted * weights.sum();
  const ErrorEstimate estimate = estimate_error(run.samples, run.validity, weights, run.singularities.paths.on_path);
  const double total = measured_per_predicted * estimate.error;
  all.push_back({"the stiffness", intervals[estimate.worst_element()], infinity, total});

  // The shares are each element's worst over time, and may add up to more than the error at any one time.
  const double sum = std::max({estimate.contributions.sum(), estimate.error, tiny});
  const double factor = total / sum * estimate.contributions.array().pow(0.25).sum();
  const auto error_of = [&](int e) { return factor * std::pow(estimate.contributions[e], 0.75); };
  for (int e = 0; e < count(intervals); ++e)
    all.push_back({"the stiffness", intervals[e], intervals[e].length(), error_of(e), 3, Role::share});
  for (const auto& [node, point] : run.singularities.points) {
    const CurveInterval here = meshed.around(meshed.meshing->point_of(node), 0);
    for (const int e : {mesh.nodes[node].before, mesh.nodes[node].after}) {
      if (e >= 0 && !mesh.is_on_axis(e) && !run.singularities.paths.on_path[e])
        all.push_back({"the stiffness", here, mesh.elements[e].length, error_of(e), 0.75, Role::share});
    }
  }
}

void add_peaks(const MeshedRun& meshed, std::vector<Indicator>& all) {
  const StressPeaks& peaks = meshed.peaks;
  const Run& run = *meshed.run;
  for (const StressPeaks::Peak& peak : peaks.peaks) {
    if (peak.is_secondary || !peak.is_covered || peak.inside) continue;
    const StressPeaks::Field& field = peaks.fields[peak.field];
    const double size = meshed.size_at(peak.node);
    if (peak.shape == StressPeaks::Shape::flank) {  // both meshes may lack a node at the rim
      all.push_back({field.name, meshed.around(meshed.meshing->point_of(peak.node), size), size,
                     (peak.error - peak.shortfall) / field.scale, 1, Role::unresolved});
      continue;
    }
    all.push_back({field.name, meshed.around(meshed.meshing->point_of(peak.node), peak.reach() * size), size,
                   (peak.is_cusp() ? 1 : measured_per_predicted) * (peak.error - peak.shortfall) / field.scale,
                   peak.is_cusp() ? peak.order(2) : 2, peak.is_doubtful ? Role::share : Role::prediction});
  }
  for (const auto& [node, point] : run.singularities.points)
    all.push_back(exempt_zone_indicator(meshed, node, point.radius));
  const double scale = peaks.fields[0].scale;
  for (int e = 0; e < count(meshed.mesh.elements) && scale > 0; ++e) {
    const Mesh::Element& element = meshed.mesh.elements[e];
    const double weight =
        std::min(1.0, std::max(peaks.regular_stress[element.nodes[0]], peaks.regular_stress[element.nodes[1]]) / scale);
    // The stress on a polygon differs from that on its curve by about the square of an element's turning angle. A
    // straight edge may hide a broad peak, of the body's size.
    const double radius = std::min(1 / std::abs(element.curvature), meshed.geometry.body_size(element.body));
    all.push_back({"SurfaceStress", meshed.meshing->intervals[e], element.length,
                   weight * std::pow(element.length / radius, 2), 2,
                   element.curvature != 0 ? Role::prediction : Role::share});
    // In the valleys of a wavy edge, the stress is higher by twice the slope.
    if (const double excess = (1 + 2 * meshed.meshing->fits[e].slope) * weight - 1; excess > 0)
      all.push_back(waviness_indicator(meshed, e, excess, "the stress at small bumps"));
  }
}

/// A jump of a load gets a node, which makes its quadrature exact.
void add_formulas(const MeshedRun& meshed, Indicators& indicators) {
  const FormulaErrors& formulas = meshed.run->samples.formulas;
  const std::vector<CurveInterval>& intervals = meshed.meshing->intervals;
  for (int e = 0; e < count(intervals); ++e) {
    if (const double error = std::max(formulas.resultants[e], formulas.tractions[e]); error > 0)
      indicators.all.push_back({"a formula", intervals[e], intervals[e].length(), error, 3, Role::unresolved});
  }
  for (const FormulaErrors::Jump& jump : formulas.jumps) {
    const CurveInterval& element = intervals[jump.element];
    indicators.nodes.nodes.push_back(element.at(jump.xi));
    if (element.length() > jump.clearance)
      indicators.all.push_back(
          {"a narrow load", meshed.around(element.at(jump.xi), 0), jump.clearance, 1, 0, Role::unresolved});
  }
}

}  // namespace

MeshedRun::MeshedRun(const Geometry& geometry, std::shared_ptr<const GeneratedMesh> meshing,
                     std::shared_ptr<const Run> run)
    : geometry(geometry),
      meshing(std::move(meshing)),
      run(std::move(run)),
      mesh(this->meshing->mesh),
      peaks(this->run->samples, this->run->singularities),
      longest_contacts(this->run->model().pairs.size()) {
  const SolutionHistory& solution = this->run->solution;
  for (const auto& [node, point] : this->run->singularities.points) {
    const std::array elements{mesh.nodes[node].before, mesh.nodes[node].after};
    const auto has_friction_there = [&](const Pair& pair) {
      return pair.friction > 0 &&
             std::ranges::any_of(elements, [&](int e) { return pair.has(0, e) || pair.has(1, e); });
    };
    if (!solution.model.is_large_sliding() && std::ranges::any_of(solution.model.pairs, has_friction_there))
      frictional_corners.push_back(node);
  }
  for (const int step : this->run->samples.with_outputs()) {
    const Contacts contacts = solution.near_contacts(step);
    const std::vector<Regularity> regularity = this->run->singularities.at(step, contacts);
    const auto measures = contacts.zones.measure(contacts.force, contacts.status, this->run->validity.largest_force());
    for (int i = 0; i < contacts.pairing.size(); ++i) {
      const ContactNode& node = contacts.nodes()[i];
      const double size = std::min(geometry.body_size(mesh.nodes[node.node].body),
                                   geometry.body_size(mesh.elements[node.opposite].body));
      longest_contacts[node.pair] =
          std::max({longest_contacts[node.pair], shortest_contact * size, measures[node.pair].contact_length});
      if (regularity[node.node] != Regularity::singular && solution.is_representative(step))
        highest_pressure = std::max(highest_pressure, std::abs(contacts.pressure(i)));
    }
  }
}

double MeshedRun::size_at(int node) const {
  const Mesh::Node& own = mesh.nodes[node];
  const auto length = [&](int e) { return e >= 0 && !mesh.is_on_axis(e) ? mesh.elements[e].length : 0; };
  return std::max(length(own.before), length(own.after));
}

CurveInterval MeshedRun::around(CurvePoint point, double reach, double shift) const {
  const Geometry::Contour& contour = geometry.contours()[point.contour];
  const double from = point.s + shift - reach;
  const double to = point.s + shift + reach;
  return {point.contour, contour.closed ? from : contour.wrapped(from), contour.closed ? to : contour.wrapped(to)};
}

std::vector<CurveInterval> MeshedRun::around(const ContactNode& node, double reach, double shift) const {
  std::vector<CurveInterval> sides{around(meshing->point_of(node.node), reach, shift)};
  if (run->model().is_large_sliding() && run->model().needs_nodes(node.opposite))
    sides.push_back(around(meshing->intervals[node.opposite].at(node.opposite_xi), reach, -shift));
  return sides;
}

Indicators::Indicators(const MeshedRun& meshed) {
  add_energy(meshed, all);
  add_peaks(meshed, all);
  add_formulas(meshed, *this);
  add_contact_indicators(meshed, *this);
}

const Indicator& Indicators::worst(Role role) const {
  return *std::ranges::max_element(all, {}, [&](const Indicator& one) { return one.role >= role ? one.error : -1; });
}

Indicator exempt_zone_indicator(const MeshedRun& meshed, int node, double radius) {
  const double size = meshed.size_at(node);
  const double excess = Singularities::polluted_nodes * size / radius;
  return {"the stress", meshed.around(meshed.meshing->point_of(node), 0), size,
          excess / 2 * meshed.run->model().setup.error_tolerance, 1};
}

/// The error falls like the cube of the size, but only once the elements are shorter than the bumps.
Indicator waviness_indicator(const MeshedRun& meshed, int element, double error, const char* quantity) {
  const Geometry::Fit& fit = meshed.meshing->fits[element];
  const CurveInterval& interval = meshed.meshing->intervals[element];
  const bool skips_bumps = fit.slope * interval.length() > resolved_slope * fit.deviation && fit.deviation > 0;
  return {quantity, interval, interval.length(), error, skips_bumps ? 0.0 : 3.0, Role::unresolved};
}

}  // namespace sgbem
