#pragma once

#include "solver/analysis/step_size.h"
#include "solver/analysis/timeline.h"
#include "solver/base/heartbeat.h"

namespace sgbem {

/// Called for time 0 and after each accepted step, when the stepper holds that state.
using StepObserver = std::function<void(const Acceptance& acceptance)>;

/// Takes a stepper through all output times and all times of the timeline. `report` receives the fraction of the time
/// that is done, after every attempt. Throws at the first step that fails for good.
void control_steps(const Setup& setup, const Timeline& timeline, Stepper& stepper, const StepObserver& observe,
                   const ProgressCallback& report);

}  // namespace sgbem
