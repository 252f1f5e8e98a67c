#pragma once

#include "solver/analysis/step_controller.h"
#include "solver/post/checks/diagnostics.h"
#include "solver/post/checks/findings.h"
#include "solver/post/results/frames.h"

namespace sgbem {

/// The time stepping of one run. The subclasses for small and large sliding each connect a stepper to its solution
/// history, validity check and output recovery.
class Analysis {
 public:
  /// Factors the bodies and solves the steps. Throws if the model does not fit in memory, or if the first step fails.
  static std::unique_ptr<Analysis> run(const Structure& structure, const Timeline& timeline, BodyCache& cache,
                                       const ProgressCallback& report);

  Analysis() = default;
  Analysis(const Analysis&) = delete;
  Analysis& operator=(const Analysis&) = delete;
  virtual ~Analysis() = default;

  virtual const SolutionHistory& solution() const = 0;
  /// Creates the recovery of output fields. `numbers` holds each contact pair's output number, or -1 if omitted.
  virtual std::unique_ptr<Frames> frames(const std::vector<int>& numbers) const = 0;

  std::unique_ptr<ValidityCheck> validity_check;
  StepDiagnostics diagnostics;
  std::string failure;            ///< the reason why the run ended early, or empty
  bool lost_equilibrium = false;  ///< whether it ended on a loss of equilibrium that large sliding might resolve
  bool was_stopped = false;

 protected:
  /// Runs the step controller. If a step fails, the preceding steps are kept. Throws if there are none.
  void take_steps(const Timeline& timeline, Stepper& stepper, const StepObserver& observe,
                  const ProgressCallback& report);
};

}  // namespace sgbem
