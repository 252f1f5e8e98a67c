#pragma once

#include "solver/analysis/large_sliding/large_sliding_stepper.h"
#include "solver/analysis/step_controller.h"

namespace sgbem {

/// Called for time 0 and for each accepted step.
using PositionObserver = std::function<void(const LargeSlidingState& position, Acceptance acceptance)>;

/// Goes through all output times and the timeline's, in steps that are short enough for the travel of the bodies and of
/// their contacts. `report` hears of every attempt, with the fraction of the time that is done. Throws at the first
/// step that fails.
void march(const MultibodySystem& system, DeformedModel& moved, const Timeline& timeline,
           const PositionObserver& observe, const Reporter& report);

}  // namespace sgbem
