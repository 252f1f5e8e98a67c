// What the stiffness needs of a mesh, and what all criteria share. The others are in the files *_criteria.cpp.
#include "solver/driver/adapt/refinement_criteria.h"

#include "solver/base/text.h"
#include "solver/geometry/outline/chains.h"
#include "solver/model/meshing/mesher.h"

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

/// A body's stresses are as good as its own stiffness. So its error counts by this much of its part in the highest
/// stress.
constexpr double stress_weight = 0.5;

/// At a singular point the error falls like the size to a power of 1 to 2, where elsewhere it is 4.
constexpr double singular_power = 1.2;

/// An element that follows its curve misses it by a slope of up to this times the miss, over its length. A steeper
/// slope shows bumps that are shorter than the element.
constexpr double resolved_slope = 18;

}  // namespace

RefinementCriteria::RefinementCriteria(const Geometry& geometry, const GeneratedMesh& meshing, const Run& run,
                                       double tolerance, bool may_coarsen)
    : geometry_(geometry),
      meshing_(meshing),
      mesh_(meshing.mesh),
      run_(run),
      target_(aim_fraction * tolerance),
      paths_(run.solution),
      singular_pairs_(paths_.travels.size()),
      singular_points_(find_singular_points(run.samples)),
      is_singular_(mesh_.nodes.size()) {
  const SurfaceStresses stresses = run.solution.stresses(run.samples.steps, run.samples.fields, false);
  const Matrix& stress = stresses.along;
  Vector highest = Vector::Zero(count(mesh_.bodies));
  for (int node = 0; node < count(mesh_.nodes); ++node) {
    const Mesh::Node& own = mesh_.nodes[node];
    // A body that is held all round, or only moves, has rounding for a stress.
    const bool is_still = !run.model().rigid(own.body) && run.samples.deformations[own.body] == 0;
    is_singular_[node] =
        is_still || std::ranges::any_of(singular_points_, [&](const auto& point) {
          const Mesh::Node& rough = mesh_.nodes[point.first];
          return norm(own.place - rough.place) <=
                 std::max(rough_reach * geometry.body_size(rough.body), rough_elements * size_at(node));
        });
    for (const int e : {own.before, own.after})
      is_singular_[node] = is_singular_[node] || (e >= 0 && paths_.near_path[e]);
    if (is_singular_[node] || own.corner) continue;
    // In pure shear, as in a twisted bush, the stress along the edge is no measure of its own error.
    // Nor is it in a ring that has nearly only hoop stress.
    const double least =
        secondary_peak_fraction * std::max(stresses.shear.row(node).cwiseAbs().maxCoeff(),
                                           mesh_.revolved ? stresses.hoop.row(node).cwiseAbs().maxCoeff() : 0);
    peak_stresses_ = {std::max({peak_stresses_[0], least, stress.row(node).maxCoeff()}),
                      std::max({peak_stresses_[1], least, -stress.row(node).minCoeff()})};
    highest[own.body] = std::max(highest[own.body], stress.row(node).cwiseAbs().maxCoeff());
  }
  if (highest.sum() > 0) highest *= stress_weight / highest.sum();
  std::vector<bool> on_paths = paths_.on_path;
  for (int e = 0; e < count(on_paths); ++e) on_paths[e] = on_paths[e] || paths_.indented[e];
  const ErrorEstimate beside_paths = estimate_error(run.samples, run.validity, highest, on_paths);
  plan_stiffness(beside_paths, may_coarsen);
  plan_stress_peaks(stress);
  plan_waviness_stress(stress);
  if (mesh_.revolved) plan_hoop_stress(stresses.hoop);
  plan_contacts();
  if (run.model().has_bonds()) plan_bond_peaks();
  for (int pair = 0; pair < count(run.model().pairs); ++pair) plan_cohesive_zone(pair);
  if (!contains(paths_.travels, true)) return;
  // The depth of such a dent is nothing beside the travel, and would take thousands of elements.
  const ErrorEstimate all = estimate_error(run.samples, run.validity, highest, paths_.indented);
  record_error(caution * all.error, "the stiffness", mesh_.elements[all.worst_element()].nodes[0]);
  plan_paths(all.error - beside_paths.error, all.worst_element(), target_ / caution / 2);
}

std::string RefinementCriteria::worst() const {
  return worst_.quantity + (" at " + to_text(mesh_.nodes[worst_.node].position));
}

bool RefinementCriteria::is_worst_at_limit() const {
  return size_at(worst_.node) < 2 * min_element_fraction * geometry_.body_size(mesh_.nodes[worst_.node].body);
}

void RefinementCriteria::record_error(double error, const char* quantity, int node) {
  if (error > worst_.error) worst_ = {error, quantity, node};
}

CurvePoint RefinementCriteria::curve_point(int node) const {
  const Mesh::Node& own = mesh_.nodes[node];
  return own.after >= 0 ? meshing_.intervals[own.after].at(0) : meshing_.intervals[own.before].at(1);
}

double RefinementCriteria::size_at(int node) const {
  const Mesh::Node& own = mesh_.nodes[node];
  const auto length = [&](int e) { return e >= 0 && !mesh_.is_on_axis(e) ? mesh_.elements[e].length : 0; };
  return std::max(length(own.before), length(own.after));
}

/// `shift` is along the track, from the station to the middle of the limit.
void RefinementCriteria::limit_around(CurvePoint point, double shift, double reach, double size) {
  const Geometry::Contour& contour = geometry_.contours()[point.contour];
  const double from = point.s + shift - reach;
  const double to = point.s + shift + reach;
  plan_.limits.push_back(
      {{point.contour, contour.closed ? from : contour.wrapped(from), contour.closed ? to : contour.wrapped(to)},
       size});
}

/// An element's part c of the error falls to c / n^3 if it is divided into n. The fewest elements reach a total if each
/// new one has the same part, so n = (c / part)^(1/4).
void RefinementCriteria::plan_stiffness(const ErrorEstimate& estimate, bool may_coarsen) {
  stiffness_error_ = estimate.error;
  record_error(caution * estimate.error, "the stiffness", mesh_.elements[estimate.worst_element()].nodes[0]);
  // The parts are each element's worst over time, and may add up to more than the error at any one time.
  const double aim =
      target_ / caution * std::clamp(estimate.contributions.sum() / (estimate.error + 1e-3 * target_), 1.0, 3.0);
  const double part = std::pow(aim / std::max(estimate.contributions.array().pow(0.25).sum(), 1e-9), 4.0 / 3);
  for (int e = 0; e < count(mesh_.elements); ++e) {
    const double parts = std::clamp(std::pow(estimate.contributions[e] / part, 0.25), may_coarsen ? 0.3 : 1, max_parts);
    plan_.limits.push_back({meshing_.intervals[e], meshing_.intervals[e].length() / parts});
  }
  for (const auto& [node, singularity] : singular_points_) {
    for (const int e : {mesh_.nodes[node].before, mesh_.nodes[node].after}) {
      if (e < 0 || estimate.contributions[e] == 0 || mesh_.is_on_axis(e)) continue;
      // Longer elements would hide the peaks around it, or take a narrow bump of a formula for a jump.
      const bool in_formula = !is_tag_end(mesh_, mesh_.nodes[node]) && !mesh_.nodes[node].corner;
      const double longest = (in_formula ? sharp_jump : rough_reach / 3) * geometry_.body_size(mesh_.elements[e].body);
      plan_.limit_at(curve_point(node), longest);
      if (mesh_.elements[e].length > 2 * longest) record_error(2 * target_, "the stress", node);
      if (singularity.empty()) continue;
      const double parts = std::min(std::pow(estimate.contributions[e] / part, 1 / singular_power), max_singular_parts);
      plan_.limit_at(curve_point(node), mesh_.elements[e].length / parts);
    }
  }
  for (const Finding& missed : run_.validity.missed_contacts()) {
    const CurveInterval& element = meshing_.intervals[missed.element];
    plan_.limits.push_back({element, element.length() / 3});
    plan_.limit_at(element.at(missed.xi), element.length() / (2 * max_parts));
  }
}

/// The error falls like the cube of the size, but only once the elements are shorter than the bumps.
void RefinementCriteria::plan_waviness(int element, double error, const char* quantity) {
  const Geometry::Fit& fit = meshing_.fits[element];
  const double length = mesh_.elements[element].length;
  const double bumps = error > target_ && fit.deviation > 0 ? fit.slope * length / (resolved_slope * fit.deviation) : 0;
  record_error(error, quantity, mesh_.elements[element].nodes[0]);
  const double parts = bumps > 1 ? max_parts : std::clamp(std::cbrt(error / target_), 1.0, max_parts);
  plan_.limits.push_back({meshing_.intervals[element], length / parts});
}

}  // namespace sgbem
