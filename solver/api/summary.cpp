#include "solver/api/summary.h"

#include <set>

#include "solver/base/text.h"

namespace sgbem {
namespace {

/// The maximum number of singular points listed in the summary.
constexpr int max_listed_singular_points = 1000;
/// A reaction that no row asks for gets a note above this fraction of the largest force on its rigid body or grip. A
/// moment is divided by the radius of gyration.
constexpr double notable_reaction = 0.02;

std::string watch_lines(const AcceptedRun& accepted, const WatchResults& watched) {
  const Model& model = accepted.run->model();
  std::string text;
  for (int w = 0; w < count(model.watches) && !watched.was_stopped; ++w) {
    const StressSurvey::Highest& peak = watched.highest[w];
    if (peak.node >= 0)
      text += watch_line(model.watches[w], peak.value, describe(*accepted.run, peak), accepted.errors);
  }
  return text + preload_lines(model.preloads, model.conditions, model.mesh.tags, accepted.run->solution.times().back());
}

/// Returns the largest resultant that the history lists for the tags of a rigid body or grip, on each axis.
std::array<double, 3> largest_resultants(const Run& run, const RigidPiece& piece) {
  std::set<int> tags;
  if (piece.is_grip()) tags.insert(run.model().conditions[piece.grip].tag);
  for (const RigidPiece::AxisConditions& axis : piece.axes) {
    for (const std::vector<int>& rows : {axis.prescribed_by, axis.loaded_by}) {
      for (const int row : rows) tags.insert(run.model().conditions[row].tag);
    }
  }
  const History& history = run.solution.history();
  Matrix sums = Matrix::Zero(count(history["Time"]), 3);
  for (const Probes::Probe& probe : run.structure.probes.probes) {
    if (!probe.of_displacement && tags.contains(probe.tag))
      sums.col(probe.axis) += Eigen::Map<const Vector>(history[probe.name].data(), sums.rows());
  }
  return {max_abs(sums.col(0)), max_abs(sums.col(1)), max_abs(sums.col(2))};
}

/// A load releases only its own degree of freedom, which surprises those who expect a free pin.
std::string default_support_note(const Run& run, const RigidPiece& piece) {
  if (run.model().mesh.revolved || !(piece.is_free(0) || piece.is_free(1) || piece.is_free(2))) return "";
  const std::array resultants = largest_resultants(run, piece);
  const std::array forces{resultants[0], resultants[1], resultants[2] / piece.mass.radius};
  const double threshold =
      std::max({notable_reaction, 2 * run.model().setup.error_tolerance}) * std::ranges::max(forces);
  std::string held, releases;
  for (int axis = 0; axis < 3; ++axis) {
    if (piece.is_free(axis) || !piece.axes[axis].prescribed_by.empty() ||
        forces[axis] <= std::max(threshold, run.samples.force_noise))
      continue;
    const std::string separator = held.empty() ? "" : " and ";
    held += separator + std::array{"in x by a force", "in y by a force", "in rotation by a moment"}[axis] +
            " of up to " + with_digits(resultants[axis], 3);
    releases += separator + std::array{"fx", "fy", "moment"}[axis] + " = 0";
  }
  if (held.empty()) return "";
  const Model& model = run.model();
  return "Note: " +
         (piece.is_grip() ? "The grip " + in_quotes(model.mesh.tags[model.conditions[piece.grip].tag])
                          : model.body_name(piece.body) + " is rigid, and") +
         " is held by default " + held + ". To release it, add " + releases + " to BoundaryConditions.\n";
}

std::string notes(const Run& run) {
  const Model& model = run.model();
  std::string text;
  for (const RigidPiece& piece : run.structure.supports.pieces) text += default_support_note(run, piece);
  if (model.setup.plane_model == PlaneModel::strain &&
      std::ranges::count(model.conditions, Condition::Kind::expansion, &Condition::kind) > 0) {
    text +=
        "Note: Plane strain holds the heated bodies along z. They therefore expand 1 + nu times as much in the plane, "
        "and carry an axial stress. For parts that are free along z, set PlaneModel to Plane Stress.\n";
  }
  return text;
}

std::vector<std::string> singular_points(const AcceptedRun& accepted) {
  const Run& run = *accepted.run;
  std::vector<std::string> points;
  std::set<std::string> seen;
  const auto add = [&](int node, const std::string& cause) {
    const std::string line = to_text(run.model().mesh.nodes[node].position) + ", " + cause;
    if (seen.insert(line).second) points.push_back(line);
  };
  for (const auto& [node, point] : run.singularities.points) add(node, point.cause);
  for (const auto& [node, cause] : run.singularities.moving_points) add(node, cause);
  for (const auto& [node, error] : accepted.exempt_cusps)
    add(node, "a finite cusp, with an error of " + percent(error));
  return points;
}

}  // namespace

std::string watch_line(const Watch& watch, double stress, const std::string& peak,
                       const std::map<std::string, double>& errors) {
  std::string text = watch.column + ": ";
  if (watch.tag < 0)
    text += stress > 0 ? with_digits(watch.strength / stress, 3) + ", from von Mises " : "infinite, from ";
  const auto error = errors.find(watch.column);
  return text + peak + (error == errors.end() ? "" : ". Error: " + percent(error->second)) + ".\n";
}

std::string preload_lines(const std::vector<Preload>& preloads, const std::vector<Condition>& conditions,
                          const std::vector<std::string>& tags, double end) {
  std::string text;
  for (const Preload& preload : preloads) {
    text += "The preload of " + in_quotes(tags[conditions[preload.condition].tag]) + " takes the offset " +
            with_digits((*preload.offset)(end), 4) +
            (end < preload.time ? ", and has reached only " + with_digits(preload.force_at(end), 4) : "") + ".\n";
  }
  return text;
}

std::string singular_lines(const std::vector<std::string>& points) {
  if (points.empty()) return "No singular points.";
  std::string text = "The stress is singular, so its peak depends on the mesh, at:";
  for (int k = 0; k < std::min(count(points), max_listed_singular_points); ++k) text += "\n  " + points[k];
  return count(points) > max_listed_singular_points
             ? text + "\n  and " + std::to_string(count(points) - max_listed_singular_points) + " more."
             : text;
}

std::string summary_of(const AcceptedRun& accepted, const WatchResults& watched, double seconds) {
  const Run& run = *accepted.run;
  std::string text = std::to_string(run.model().mesh.elements.size()) + " elements, " +
                     std::to_string(run.solution.size() - 1) + " steps, " +
                     (accepted.cycles > 1 ? std::to_string(accepted.cycles) + " rounds, " : "") + two_digits(seconds) +
                     " seconds.\n" + (run.model().is_large_sliding() ? "Large sliding" : "Small sliding") +
                     ". Estimated error: " + percent(std::min(accepted.error, 1.0)) + ".\n";
  if (const double bending = run.analysis->validity_check->bending_error; bending > warning_tolerance)
    text += "Bending is taken as linear, which may change the forces by a further " + percent(bending) + ".\n";
  return text + watch_lines(accepted, watched) + notes(run) + singular_lines(singular_points(accepted));
}

}  // namespace sgbem
