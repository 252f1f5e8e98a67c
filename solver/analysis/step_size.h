#pragma once

#include <memory>

#include "solver/analysis/stepper.h"

namespace sgbem {

/// The limits that AdaptiveSteps places on the energy residual. The defaults impose none.
struct EnergyControl {
  double tolerance = infinity;  ///< a step with a larger energy residual is shortened
  double limit = infinity;      ///< a step of minimum length with a residual above this causes a warning
  int halvings = 0;             ///< the maximum number of halvings of an output step
};

/// The verdict on an accepted step.
struct Acceptance {
  bool listed = true;       ///< whether the step has a row in the history; if not, the next row includes it
  bool too_coarse = false;  ///< whether its energy residual exceeds the limit, although it has the minimum length
  bool jumped = false;      ///< whether the state changed discontinuously in it
};

/// Chooses the length of each step, and accepts or rejects the result.
class StepSizeRule {
 public:
  /// The interval between two points at which a step must end, in time or in the applied fraction of the initial loads.
  struct Interval {
    double from = 0;
    double to = 0;
    /// Whether `to` is the time of a load's kink, reversal or jump, an output time, or a fraction of the initial loads.
    enum Kind { extra, output, ramp } kind = extra;
  };

  virtual ~StepSizeRule() = default;

  /// A time closer than this to the end of an `Interval` counts as that end.
  virtual double resolution() const = 0;
  virtual Step propose(double at, const Interval& interval) = 0;
  /// Returns nothing to reject the step; the next proposal is then shorter. Throws if the step has failed for good.
  virtual std::optional<Acceptance> judge(const Step& step, const Attempt& attempt) = 0;
};

/// Halves a step while its energy residual exceeds the tolerance, and doubles the step after a small residual.
std::unique_ptr<StepSizeRule> bisection_rule(const Setup& setup, const EnergyControl& control);

/// Scales the step so that the motion and the energy residual stay just within their limits. A failed step is cut back.
std::unique_ptr<StepSizeRule> proportional_rule(const Setup& setup, const EnergyControl& control);

}  // namespace sgbem
