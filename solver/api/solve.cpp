#include "solver/solve.h"

#include <chrono>
#include <mutex>
#include <set>

#include "solver/base/limits.h"
#include "solver/base/text.h"
#include "solver/driver/adapt/adaptive_loop.h"
#include "solver/driver/kinematics.h"
#include "solver/model/signed_tags.h"
#include "solver/post/accuracy/cohesive_zone.h"
#include "solver/post/accuracy/singular_points.h"
#include "solver/post/results/frames.h"
#include "solver/post/results/pair_numbers.h"

namespace sgbem {
namespace {

/// A time up to this fraction past the last good step is that step's time, but for rounding.
constexpr double time_rounding = 1e-12;

/// Without a tolerance, an estimated error above this is a warning.
constexpr double largest_silent_error = 0.05;

/// Up to this many points are read in a few tenths of a second. More take this fraction of the progress bar.
constexpr int quick_points = 100'000;
constexpr double reading_fraction = 0.01;

/// A run that starts again in large sliding takes the progress bar from this fraction at the latest.
constexpr double latest_restart = 0.1;

/// The summary names at most this many singular points.
constexpr int most_named = 12;

/// A crack does not grow through elements that are longer than its cohesive zone, though the bodies may be meshed well.
void add_error_of_cracks(AcceptedRun& answer) {
  const Model& model = answer.run->model();
  for (int pair = 0; pair < count(model.pairs); ++pair) {
    const CohesiveZone zone = cohesive_zone(answer.run->solution, pair);
    for (const ContactNode& node : zone.path) {
      const double error = zone.error_with(model.mesh.elements[node.element].length);
      if (error <= answer.error) continue;
      answer.error = error;
      if (error <= largest_silent_error) continue;
      answer.shortfall =
          model.pairs[pair].place + ": the elements at " + to_text(model.mesh.nodes[node.node].position) +
          " are too long for the bond's cohesive zone. So it holds too well, and the forces may be too high by " +
          percent(error) +
          " or much more. Set ErrorTolerance, such as to 0.01, or use smaller elements along the crack.";
    }
  }
}

AcceptedRun solve_as_given(Model model, BodyCache& cache, const ProgressCallback& report) {
  Timeline timeline = plan_steps(model);
  AcceptedRun answer{make_run(std::move(model), std::move(timeline), cache, report)};
  const Run& run = *answer.run;
  answer.error =
      run.estimate.error / (1 + run.estimate.error);  // a body that is 1 + e times too stiff moves this much too little
  if (answer.error > largest_silent_error) {
    const Mesh& mesh = run.model().mesh;
    const int worst = run.estimate.worst_element();
    answer.shortfall = "The mesh is too coarse: the estimated error is " + percent(answer.error) + ", most of all at " +
                       to_text(mesh.origin + mesh.on_arc(worst, 0.5)) + " on " +
                       run.model().body_name(mesh.elements[worst].body) +
                       ". Set ErrorTolerance, such as to 0.005, or use smaller elements there.";
  }
  add_error_of_cracks(answer);
  return answer;
}

std::string summary_of(const AcceptedRun& answer, double seconds) {
  const Run& run = *answer.run;
  const Mesh& mesh = run.model().mesh;
  std::string text = std::to_string(mesh.elements.size()) + " elements, " + std::to_string(run.solution.size() - 1) +
                     " steps, " + (answer.rounds > 1 ? std::to_string(answer.rounds) + " rounds, " : "") +
                     two_digits(seconds) + " seconds.\n" + run.analysis->name() +
                     ". Estimated error: " + percent(std::min(answer.error, 1.0)) + ".\n";
  if (const double bending = run.analysis->validity_check->bending; bending > allowed_error)
    text += "Bending is taken as linear, which may change the forces by a further " + percent(bending) + ".\n";
  std::vector<std::string> points;
  std::set<std::string> seen;
  for (const SingularPoint& point : find_singular_points(run.samples)) {
    const std::string line = "\n  " + to_text(mesh.nodes[point.node].position) + ", " + point.singularity;
    if (!point.singularity.empty() && seen.insert(line).second) points.push_back(line);
  }
  if (points.empty()) return text + "No singular points.";
  text += "The stress is singular, so its peak depends on the mesh, at:";
  for (int k = 0; k < std::min(count(points), most_named); ++k) text += points[k];
  return count(points) > most_named ? text + "\n  and " + std::to_string(count(points) - most_named) + " more." : text;
}

}  // namespace

struct Solution::Data {
  explicit Data(AcceptedRun kept)
      : answer(std::move(kept)),
        pair_numbers(number_pairs(answer.run->solution)),
        shorter_history(without_idle_pairs(answer.run->solution, pair_numbers)),
        frames(answer.run->analysis->frames(pair_numbers)),
        warnings(answer.run->warnings()) {
    if (!answer.shortfall.empty()) warnings.push_back(answer.shortfall);
  }

  AcceptedRun answer;
  std::vector<int> pair_numbers;
  std::optional<History> shorter_history;
  std::unique_ptr<Frames> frames;
  std::mutex frames_mutex;  ///< frames keep the fatigue measures' extremes from one call to the next
  std::vector<std::string> warnings;
  std::string summary;
};

const Model& Solution::model() const { return data_->answer.run->model(); }
const History& Solution::history() const {
  const std::optional<History>& shorter = data_->shorter_history;
  return shorter ? *shorter : data_->answer.run->solution.history();
}
const Polylines& Solution::boundary() const { return data_->frames->boundary(); }
const Polylines& Solution::contact() const { return data_->frames->contact(); }
const std::vector<std::string>& Solution::warnings() const { return data_->warnings; }
double Solution::estimated_error() const { return std::min(data_->answer.error, 1.0); }
const std::string& Solution::summary() const { return data_->summary; }

const std::string& Solution::failure() const {
  return data_->answer.stop.empty() ? data_->answer.run->analysis->failure : data_->answer.stop;
}

std::optional<Frame> Solution::frame(double time, double cycle_period) const {
  require(cycle_period >= 0, "CyclePeriod", cycle_period, "zero or a positive number");
  const Run& run = *data_->answer.run;
  if (!run.analysis->failure.empty() && time > run.solution.times().back() * (1 + time_rounding)) return std::nullopt;
  const std::lock_guard lock(data_->frames_mutex);
  return data_->frames->at(std::isnan(time) ? 0 : time, cycle_period);
}

struct Solver::Kept {
  BodyCache bodies;
  KeptMesh mesh;
};

Solver::Solver() : kept_(std::make_shared<Kept>()) {}

int Solver::factorisations() const { return kept_->bodies.factorisations; }

Solution Solver::solve(const Drawing& drawing, const Setup& setup, const Progress& progress) {
  const auto started = std::chrono::steady_clock::now();
  double done = 0;
  double start = 0;  // of the present attempt, if an earlier one was given up
  const ProgressCallback report = [&](double part) {
    const double fraction = done = std::lerp(start, 1.0, part);
    if (progress && !progress(fraction)) throw Stopped("The run was stopped. Apply again to finish it.");
  };
  check_numbers(setup);
  const bool adapts = setup.error_tolerance > 0;
  Model model;
  with_heartbeat(
      count(drawing.points) > quick_points, [&](double fraction) { report(reading_fraction * fraction); },
      [&](const ProgressCallback&) {
        model = make_model(read_shapes(strip_tag_signs(drawing, referenced_tags(setup)),
                                       adapts ? max_input_points : max_model_elements, setup.is_revolved()),
                           setup);
      });
  const auto data = std::make_shared<Solution::Data>(solve_with_sliding(std::move(model), [&](Model chosen) {
    start = std::min(done, latest_restart);
    return adapts ? solve_to_tolerance(std::move(chosen), kept_->bodies, kept_->mesh, report, on_round)
                  : solve_as_given(std::move(chosen), kept_->bodies, report);
  }));
  data->summary =
      summary_of(data->answer, std::chrono::duration<double>(std::chrono::steady_clock::now() - started).count());
  return Solution(data);
}

}  // namespace sgbem
