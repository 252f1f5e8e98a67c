#pragma once

#include <memory>
#include <string>
#include "solver/analysis/timeline.h"
#include "solver/base/heartbeat.h"
#include "solver/post/checks/diagnostics.h"
#include "solver/post/checks/findings.h"
#include "solver/post/results/frames.h"

namespace sgbem {

/// The steps of one run, taken in small or in large sliding, with all that they needed.
class Analysis {
 public:
  Analysis() = default;
  Analysis(const Analysis&) = delete;
  Analysis& operator=(const Analysis&) = delete;
  virtual ~Analysis() = default;

  virtual const SolutionHistory& solution() const = 0;
  virtual const ValidityCheck& validity_check() const = 0;
  /// `numbers` are those of `number_pairs`.
  virtual std::unique_ptr<Frames> frames(const std::vector<int>& numbers) const = 0;

  std::string failure;            ///< why the steps end early, or empty
  bool lost_equilibrium = false;  ///< whether that is the reason, in small sliding
  bool was_stopped = false;
  StepDiagnostics diagnostics;

 protected:
  /// The fraction of the progress bar that stands for factoring.
  static constexpr double factoring_fraction = 0.3;

  /// Keeps the steps before one that fails. Throws if there are none.
  void take_steps(const std::function<void()>& march);
};

/// Pairs the edges once. Throws if the model does not fit, or if not even the first step can be solved.
std::unique_ptr<Analysis> take_small_steps(const Structure& structure, const Timeline& timeline, BodyCache& cache,
                                           const Reporter& report);

}  // namespace sgbem
