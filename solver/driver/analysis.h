#pragma once

#include "solver/analysis/step_controller.h"
#include "solver/post/checks/diagnostics.h"
#include "solver/post/checks/findings.h"
#include "solver/post/results/frames.h"

namespace sgbem {

/// The steps of one run. A subclass for each kinematics joins a stepper to its solution history, validity check and
/// frames.
class Analysis {
 public:
  /// Factors the bodies and takes the steps, with the kinematics that the model asks for. Throws if the model does not
  /// fit in memory, or if not even the first step can be solved.
  static std::unique_ptr<Analysis> run(const Structure& structure, const Timeline& timeline, BodyCache& cache,
                                       const ProgressCallback& report);

  Analysis() = default;
  Analysis(const Analysis&) = delete;
  Analysis& operator=(const Analysis&) = delete;
  virtual ~Analysis() = default;

  /// The name of the kinematics, for the summary.
  virtual std::string name() const = 0;
  virtual const SolutionHistory& solution() const = 0;
  /// `numbers` are those of `number_pairs`.
  virtual std::unique_ptr<Frames> frames(const std::vector<int>& numbers) const = 0;

  std::unique_ptr<ValidityCheck> validity_check;
  StepDiagnostics diagnostics;
  std::string failure;  ///< why the steps end early, or empty
  bool lost_equilibrium =
      false;  ///< whether they end because a body has lost an equilibrium that large sliding might find
  bool was_stopped = false;

 protected:
  /// Runs the step controller. It keeps the steps before one that fails, and throws if there are none.
  void take_steps(const Timeline& timeline, Stepper& stepper, const StepObserver& observe,
                  const ProgressCallback& report);
};

}  // namespace sgbem
