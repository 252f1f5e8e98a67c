#pragma once

#include "solver/driver/analysis.h"
#include "solver/post/accuracy/estimate.h"
#include "solver/post/checks/validity_report.h"

namespace sgbem {

/// One solve on one mesh, with all of its stages. Each refers to those before it.
class Run {
 public:
  /// Throws if the model does not fit, or if not even the first step can be solved.
  Run(Model model, Timeline steps, BodyCache& cache, const ProgressCallback& report);

  /// Reasons not to trust the answer, but for its estimated error.
  std::vector<std::string> warnings() const;

  const Model& model() const { return structure.model; }

  const Structure structure;
  const Timeline timeline;
  const std::unique_ptr<const Analysis> analysis;
  const SolutionHistory& solution;
  const ValidityReport check;
  const Samples samples;
  const Estimate estimate;
};

/// Makes a run, and reports steadily while it does.
std::unique_ptr<Run> make_run(Model model, Timeline steps, BodyCache& cache, const ProgressCallback& report);

}  // namespace sgbem
