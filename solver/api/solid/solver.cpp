#include "solver/api/solid/solver.h"

#include <chrono>

#include "solver/api/output_arrays.h"
#include "solver/api/solid/outputs.h"
#include "solver/api/summary.h"

namespace sgbem::solid {
namespace {

/// The most cells of an input that is solved without a thread for the progress, in a few tenths of a second.
constexpr int max_cells_without_heartbeat = 400;

std::string summary_of(const Run& run, double seconds) {
  const Model& model = run.model;
  std::string text =
      std::to_string(model.mesh.elements.size()) + " elements, " + std::to_string(run.solution.size() - 1) +
      " steps, " + two_digits(seconds) +
      " seconds.\nSmall sliding of solids. Estimated error of the forces and displacements: " + percent(run.error) +
      ".\n";
  for (int w = 0; w < count(run.watched); ++w) {
    if (run.watched[w].point >= 0)
      text += watch_line(model.watches[w], run.watched[w].value, describe(run.watched[w]), run.errors);
  }
  text += preload_lines(model.preloads, model.conditions, model.mesh.tags, run.solution.steps.back().time);
  return text + singular_lines(run.singular.descriptions());
}

class SolidResults final : public Results {
 public:
  SolidResults(std::unique_ptr<Run> run, double seconds)
      : run_(std::move(run)), frames_(run_->solution, run_->singular) {
    history = std::make_shared<DataSet>(history_arrays(run_->solution.table));
    summary = summary_of(*run_, seconds);
    failure = run_->failure;
    warnings = run_->warnings;
    estimated_error = run_->error;
    errors = run_->errors;
  }

  std::optional<std::array<DataSet, 2>> frame(double time, double cycle_period, double scale, bool text_tags) override {
    if (!has_solved(*run_, time)) return std::nullopt;
    return frame_arrays(*run_, frames_, frames_.at(time, cycle_period), scale, text_tags);
  }

  Table answer(const Table& query, double cycle_period) override {
    try {
      return solid::answer(*run_, frames_, query, cycle_period);
    } catch (const Error& error) {
      throw Error(in_solid_terms(error.what()));
    }
  }

 private:
  std::unique_ptr<Run> run_;
  Frames frames_;
};

}  // namespace

Solver::Solver() : cache_(std::make_shared<BodyCache>()) {}

int Solver::factorisations() const { return cache_->factorisations; }

std::unique_ptr<Results> Solver::solve(const Drawing& drawing, const Setup& setup,
                                       const sgbem::Solver::Progress& progress) {
  const auto seconds = [started = std::chrono::steady_clock::now()] {
    return std::chrono::duration<double>(std::chrono::steady_clock::now() - started).count();
  };
  const ProgressCallback report = [&](double fraction) {
    if (progress && !progress(fraction)) throw Stopped("The run was stopped. Apply again to finish it.");
    if (setup.time_limit > 0 && seconds() > setup.time_limit)
      throw Stopped("TimeLimit " + to_text(setup.time_limit) +
                    " was reached before any answer was complete. Raise TimeLimit.");
  };
  std::unique_ptr<Run> run;
  try {
    with_heartbeat(count(drawing.surfaces) + count(drawing.volumes) > max_cells_without_heartbeat, report,
                   [&](const ProgressCallback& own) {
                     run = std::make_unique<Run>(
                         make_model(read_shells(strip_tag_signs(drawing, referenced_tags(setup))), setup), *cache_,
                         own);
                   });
  } catch (const Error& error) {
    throw Error(in_solid_terms(error.what()));
  }
  return std::make_unique<SolidResults>(std::move(run), seconds());
}

}  // namespace sgbem::solid
