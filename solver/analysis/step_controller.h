#pragma once

#include <functional>

#include "solver/analysis/small_sliding/small_sliding_stepper.h"
#include "solver/analysis/timeline.h"

namespace sgbem {

/// How a step came to be accepted.
struct Acceptance {
  bool listed = true;       ///< whether it has a row in the history. If not, the next row includes it.
  bool too_coarse = false;  ///< whether its energy residual is above the tolerance, although it is as short as allowed
};

/// What AdaptiveSteps asks of the steps.
struct EnergyControl {
  double tolerance = infinity;  ///< on a step's residual
  double limit = infinity;      ///< above which a step is too coarse, if it cannot be shorter
  int halvings = 0;             ///< of an output step, at most
};

/// `trial` takes the steps without any control, and returns their largest energy as far as it gets.
EnergyControl energy_control(const Setup& setup, const std::function<double()>& trial);

/// Called for time 0 and for each accepted step.
using StepObserver = std::function<void(const SmallSlidingState& instant, Acceptance acceptance)>;

/// Goes through all output times and the timeline's. With adaptive steps, a step is halved while its residual is above
/// the tolerance, and doubled after one below a tenth of it. Throws at the first step that fails.
void march(const std::shared_ptr<const WorkingSet>& all, const Timeline& timeline, const StepObserver& observe);

}  // namespace sgbem
