#include "solver/solve.h"

#include <chrono>

#include "solver/api/solution_data.h"
#include "solver/api/summary.h"
#include "solver/base/limits.h"
#include "solver/base/platform/threads.h"
#include "solver/base/text.h"
#include "solver/driver/adapt/adaptive_loop.h"
#include "solver/driver/kinematics.h"
#include "solver/model/table.h"
#include "solver/post/accuracy/cohesive_zone.h"

namespace sgbem {
namespace {

/// Without ErrorTolerance, an estimated relative error above this value causes a warning.
constexpr double max_error_without_warning = 0.05;
/// The maximum number of input points that are read without `with_heartbeat`: reading takes a few tenths of a second.
constexpr int max_points_without_heartbeat = 100'000;
constexpr double reading_fraction = 0.01;  ///< the fraction of the progress bar allotted to reading a larger input
/// The maximum fraction of the progress bar from which a restart in large sliding continues.
constexpr double max_restart_progress = 0.1;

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

}  // namespace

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
  const auto data = std::make_shared<Solution::Data>(std::move(accepted), [&](double) {
    if (progress && !progress(done)) throw Stopped("");
  });
  data->summary = summary_of(data->accepted, data->watched, seconds());
  return Solution(data);
}

}  // namespace sgbem
