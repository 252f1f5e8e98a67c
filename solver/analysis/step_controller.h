#pragma once

#include "solver/analysis/step_size.h"
#include "solver/analysis/timeline.h"
#include "solver/base/heartbeat.h"

namespace sgbem {

/// Called for time 0 and after each accepted step, when the stepper holds that state.
using StepObserver = std::function<void(const Acceptance& acceptance)>;

/// Advances a stepper through all output times and the timeline's extra times. `report` receives the completed fraction
/// of the time after every attempt. Throws at the first failure that a shorter step cannot cure.
void control_steps(const Setup& setup, const Timeline& timeline, Stepper& stepper, const StepObserver& observe,
                   const ProgressCallback& report);

}  // namespace sgbem
