#pragma once

#include "solver/driver/analysis.h"
#include "solver/post/accuracy/error_estimate.h"
#include "solver/post/checks/validity_report.h"

namespace sgbem {

/// One solve on one mesh, with all of its stages. Each member may refer to the members declared before it.
class Run {
 public:
  /// Throws if the model does not fit in memory, or if the first step fails.
  Run(Model model, Timeline steps, BodyCache& cache, const ProgressCallback& report);

  /// Returns all warnings about the solution, except the one about its estimated error.
  std::vector<std::string> warnings() const;

  const Model& model() const { return structure.model; }

  const Structure structure;
  const Timeline timeline;
  const std::unique_ptr<const Analysis> analysis;
  const SolutionHistory& solution;
  const ValidityReport validity;
  const SampledSteps samples;
  const ErrorEstimate estimate;
};

/// Constructs a `Run`, calling `report` at regular intervals even during long operations.
std::unique_ptr<Run> make_run(Model model, Timeline steps, BodyCache& cache, const ProgressCallback& report);

}  // namespace sgbem
