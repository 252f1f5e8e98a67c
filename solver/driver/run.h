#pragma once

#include "solver/driver/analysis.h"
#include "solver/post/accuracy/error_estimate.h"
#include "solver/post/accuracy/singular_points.h"
#include "solver/post/checks/validity_report.h"

namespace sgbem {

/// One solve on one mesh. Each member may refer to the members declared before it.
class BareRun {
 public:
  /// Throws if the model does not fit in memory, or if the first step fails.
  BareRun(Model model, Timeline steps, BodyCache& cache, const ProgressCallback& report);

  const Model& model() const { return structure.model; }

  const Structure structure;
  const Timeline timeline;
  const std::unique_ptr<const Analysis> analysis;
  const SolutionHistory& solution;
};

/// A solve with its validity check, its error estimate and its singular points.
class Run : public BareRun {
 public:
  using BareRun::BareRun;

  /// Returns all warnings about the solution, except the one about its estimated error.
  std::vector<std::string> warnings() const;

  const ValidityReport validity{solution, *analysis->validity_check};
  const SampledSteps samples{solution, analysis->validity_check->sample_steps, validity.largest_force()};
  const ErrorEstimate estimate = estimate_error(samples, validity);
  const Singularities singularities{samples};
};

/// Constructs a `Run` or a `BareRun`, calling `report` at regular intervals even during long operations.
template <typename Kind = Run>
std::unique_ptr<Kind> make_run(Model model, Timeline steps, BodyCache& cache, const ProgressCallback& report) {
  // Up to this many elements, factoring a body or solving a step takes tenths of a second: no periodic report is
  // needed.
  constexpr int max_elements_without_heartbeat = 600;
  std::unique_ptr<Kind> run;
  with_heartbeat(count(model.mesh.elements) > max_elements_without_heartbeat, report,
                 [&](const ProgressCallback& heartbeat) {
                   run = std::make_unique<Kind>(std::move(model), std::move(steps), cache, heartbeat);
                 });
  return run;
}

}  // namespace sgbem
