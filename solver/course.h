#pragma once

#include <memory>
#include <string>
#include "solver/checks/diagnostics.h"
#include "solver/checks/findings.h"
#include "solver/core/heartbeat.h"
#include "solver/results/frames.h"
#include "solver/stepping/timeline.h"

namespace sgbem {

/// The steps of one run, taken in small or in large sliding, with all that they needed.
class Course {
 public:
  Course() = default;
  Course(const Course&) = delete;
  Course& operator=(const Course&) = delete;
  virtual ~Course() = default;

  virtual const Replay& replay() const = 0;
  virtual const Examiner& examiner() const = 0;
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
std::unique_ptr<Course> take_small_steps(const Structure& structure, const Timeline& timeline, BodyCache& cache,
                                         const Reporter& report);

}  // namespace sgbem
