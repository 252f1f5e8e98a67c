#include "solver/solve.h"

#include <chrono>
#include <mutex>
#include <set>

#include "solver/base/limits.h"
#include "solver/base/platform/threads.h"
#include "solver/base/text.h"
#include "solver/driver/adapt/adaptive_loop.h"
#include "solver/driver/kinematics.h"
#include "solver/model/table.h"
#include "solver/post/accuracy/cohesive_zone.h"
#include "solver/post/results/frames.h"
#include "solver/post/results/solution_history.h"

namespace sgbem {
namespace {

/// The relative round-off by which a requested time may exceed the last solved time of a failed run.
constexpr double end_time_tolerance = 1e-12;
/// Without ErrorTolerance, an estimated relative error above this value causes a warning.
constexpr double max_error_without_warning = 0.05;
/// The maximum number of input points that are read without `with_heartbeat`: reading takes a few tenths of a second.
constexpr int max_points_without_heartbeat = 100'000;
constexpr double reading_fraction = 0.01;  ///< the fraction of the progress bar allotted to reading a larger input
/// The maximum fraction of the progress bar from which a restart in large sliding continues.
constexpr double max_restart_progress = 0.1;
/// The maximum number of singular points listed in the summary.
constexpr int max_listed_singular_points = 1000;

/// Includes the error of unresolved cohesive zones. A crack cannot grow through elements longer than its cohesive zone,
/// even if the mesh resolves the bodies well.
void add_cohesive_zone_error(AcceptedRun& accepted) {
  const Model& model = accepted.run->model();
  for (int pair = 0; pair < count(model.pairs); ++pair) {
    const CohesiveZone zone = cohesive_zone(accepted.run->solution, pair);
    for (const ContactNode& node : zone.path) {
      const double error = zone.error_with(model.mesh.elements[node.element].length);
      if (error <= accepted.error) continue;
      accepted.error = error;
      if (error <= max_error_without_warning) continue;
      accepted.accuracy_warning =
          model.pairs[pair].place + ": the elements at " + to_text(model.mesh.nodes[node.node].position) +
          " are too long for the bond's cohesive zone. So it holds too well, and the forces may be too high by " +
          percent(error) +
          " or much more. Set ErrorTolerance, such as to 0.01, or use smaller elements along the crack.";
    }
  }
}

AcceptedRun solve_on_given_mesh(Model model, BodyCache& cache, const ProgressCallback& report) {
  Timeline timeline = plan_steps(model);
  AcceptedRun accepted{make_run(std::move(model), std::move(timeline), cache, report)};
  const Run& run = *accepted.run;
  // If a body is 1 + e times too stiff, its displacement is too small by the fraction e / (1 + e).
  accepted.error = run.estimate.error / (1 + run.estimate.error);
  if (accepted.error > max_error_without_warning) {
    const Mesh& mesh = run.model().mesh;
    const int worst = run.estimate.worst_element();
    accepted.accuracy_warning = "The mesh is too coarse: the estimated error is " + percent(accepted.error) +
                                ", most of all at " + to_text(mesh.origin + mesh.on_arc(worst, 0.5)) + " on " +
                                run.model().body_name(mesh.elements[worst].body) +
                                ". Set ErrorTolerance, such as to 0.005, or use smaller elements there.";
  }
  add_cohesive_zone_error(accepted);
  using Quantity = SolutionHistory::Quantity;
  for (const SolutionHistory::Column& column : run.solution.columns()) {
    if (contains(std::array{Quantity::force, Quantity::moment, Quantity::displacement, Quantity::rotation},
                 column.quantity))
      accepted.errors[column.name] = accepted.error;
  }
  return accepted;
}

std::string time_limit_text(const Setup& setup) { return "TimeLimit " + to_text(setup.time_limit) + " was reached"; }

/// A complete answer that TimeLimit has cut short is no failure.
void warn_of_time_limit(const Setup& setup, AcceptedRun& accepted) {
  accepted.stop_reason.clear();
  accepted.accuracy_warning =
      time_limit_text(setup) + ". The best answer is kept, with an estimated error of " +
      percent(std::min(accepted.error, 1.0)) + (accepted.errors.empty() ? ", which there was no time to measure" : "") +
      (accepted.cause.empty() ? "" : ". Most of it is in " + accepted.cause) + ". Raise TimeLimit, or ErrorTolerance.";
}

std::string summary_of(const AcceptedRun& accepted, double seconds) {
  const Run& run = *accepted.run;
  const Mesh& mesh = run.model().mesh;
  std::string text = std::to_string(mesh.elements.size()) + " elements, " + std::to_string(run.solution.size() - 1) +
                     " steps, " + (accepted.cycles > 1 ? std::to_string(accepted.cycles) + " rounds, " : "") +
                     two_digits(seconds) + " seconds.\n" +
                     (run.model().is_large_sliding() ? "Large sliding" : "Small sliding") +
                     ". Estimated error: " + percent(std::min(accepted.error, 1.0)) + ".\n";
  if (const double bending = run.analysis->validity_check->bending_error; bending > warning_tolerance)
    text += "Bending is taken as linear, which may change the forces by a further " + percent(bending) + ".\n";
  std::vector<std::string> points;
  std::set<std::string> seen;
  const auto add = [&](int node, const std::string& cause) {
    const std::string line = "\n  " + to_text(mesh.nodes[node].position) + ", " + cause;
    if (seen.insert(line).second) points.push_back(line);
  };
  for (const auto& [node, point] : run.singularities.points) add(node, point.cause);
  for (const auto& [node, cause] : run.singularities.moving_points) add(node, cause);
  for (const auto& [node, error] : accepted.exempt_cusps)
    add(node, "a finite cusp, with an error of " + percent(error));
  if (points.empty()) return text + "No singular points.";
  text += "The stress is singular, so its peak depends on the mesh, at:";
  for (int k = 0; k < std::min(count(points), max_listed_singular_points); ++k) text += points[k];
  return count(points) > max_listed_singular_points
             ? text + "\n  and " + std::to_string(count(points) - max_listed_singular_points) + " more."
             : text;
}

}  // namespace

struct Solution::Data {
  explicit Data(AcceptedRun kept)
      : accepted(std::move(kept)),
        pair_numbers(number_pairs(accepted.run->solution)),
        filtered_history(without_omitted_pairs(accepted.run->solution, pair_numbers)),
        frames(accepted.run->analysis->frames(pair_numbers)),
        warnings(accepted.run->warnings()) {
    if (!accepted.accuracy_warning.empty()) warnings.push_back(accepted.accuracy_warning);
    for (const SolutionHistory::Column& column : accepted.run->solution.columns()) {
      if (column.pair >= 0 && pair_numbers[column.pair] < 0) accepted.errors.erase(column.name);
    }
  }

  AcceptedRun accepted;
  std::vector<int> pair_numbers;
  std::optional<History> filtered_history;
  std::unique_ptr<Frames> frames;
  std::mutex frames_mutex;  ///< guards the fatigue extremes that `frames` caches between calls
  std::vector<std::string> warnings;
  std::string summary;
};

const Model& Solution::model() const { return data_->accepted.run->model(); }
const History& Solution::history() const {
  const std::optional<History>& filtered = data_->filtered_history;
  return filtered ? *filtered : data_->accepted.run->solution.history();
}
const Polylines& Solution::boundary() const { return data_->frames->boundary(); }
const Polylines& Solution::contact() const { return data_->frames->contact(); }
const std::vector<int>& Solution::pair_numbers() const { return data_->pair_numbers; }
const std::vector<std::string>& Solution::warnings() const { return data_->warnings; }
double Solution::estimated_error() const { return std::min(data_->accepted.error, 1.0); }
const std::map<std::string, double>& Solution::errors() const { return data_->accepted.errors; }
const std::string& Solution::summary() const { return data_->summary; }

const std::string& Solution::failure() const {
  return data_->accepted.stop_reason.empty() ? data_->accepted.run->analysis->failure : data_->accepted.stop_reason;
}

std::optional<Frame> Solution::frame(double time, double cycle_period) const {
  require(cycle_period >= 0, "CyclePeriod", cycle_period, "zero or a positive number");
  const Run& run = *data_->accepted.run;
  if (!run.analysis->failure.empty() && time > run.solution.times().back() * (1 + end_time_tolerance))
    return std::nullopt;
  const std::lock_guard lock(data_->frames_mutex);
  return data_->frames->at(std::isnan(time) ? 0 : time, cycle_period);
}

struct Solver::Kept : SolveCache {};

Solver::Solver() : kept_(std::make_shared<Kept>()) {}

int Solver::factorisations() const { return kept_->bodies.factorisations + kept_->partner_bodies.factorisations; }

Solution Solver::solve(const Drawing& drawing, const Setup& setup, const Progress& progress) {
  const UsableThreads threads;
  const auto seconds = [started = std::chrono::steady_clock::now()] {
    return std::chrono::duration<double>(std::chrono::steady_clock::now() - started).count();
  };
  bool is_late = false;
  double done = 0;
  double start = 0;  // the progress at which the current attempt began, if an earlier one was abandoned
  const ProgressCallback report = [&](double part) {
    const double fraction = done = std::lerp(start, 1.0, part);
    if (progress && !progress(fraction)) throw Stopped("The run was stopped. Apply again to finish it.");
    is_late = setup.time_limit > 0 && seconds() > setup.time_limit;
    if (is_late) throw Stopped(time_limit_text(setup) + " before any answer was complete. Raise TimeLimit.");
  };
  const CycleObserver observe = [&](int cycle, int elements, double error) {
    if (on_round) on_round(cycle, elements);
    if (on_error && error < infinity) on_error(std::min(error, 1.0));
  };
  check_numbers(setup);
  const bool adapts = setup.error_tolerance > 0;
  Model model;
  with_heartbeat(
      count(drawing.points) > max_points_without_heartbeat,
      [&](double fraction) { report(reading_fraction * fraction); },
      [&](const ProgressCallback&) {
        model = make_model(read_shapes(strip_tag_signs(drawing, referenced_tags(setup)),
                                       adapts ? max_input_points : max_model_elements, setup.is_revolved()),
                           setup);
      });
  AcceptedRun accepted = solve_with_sliding(std::move(model), [&](Model chosen) {
    start = std::min(done, max_restart_progress);
    return adapts ? solve_to_tolerance(std::move(chosen), *kept_, report, observe)
                  : solve_on_given_mesh(std::move(chosen), kept_->bodies, report);
  });
  if (is_late && !accepted.stop_reason.empty()) warn_of_time_limit(setup, accepted);
  const auto data = std::make_shared<Solution::Data>(std::move(accepted));
  data->summary = summary_of(data->accepted, seconds());
  return Solution(data);
}

}  // namespace sgbem
