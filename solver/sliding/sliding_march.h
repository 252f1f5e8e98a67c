#pragma once

#include "solver/sliding/sliding_stepper.h"
#include "solver/stepping/march.h"

namespace sgbem {

/// Called for time 0 and for each accepted step.
using PositionObserver = std::function<void(const Position& position, Acceptance acceptance)>;

/// Goes through all output times and the timeline's, in steps that are short enough for the travel of the bodies and of
/// their contacts. `report` hears of every attempt, with the fraction of the time that is done. Throws at the first
/// step that fails.
void march(const Mechanism& mechanism, MovedModel& moved, const Timeline& timeline, const PositionObserver& observe,
           const Reporter& report);

}  // namespace sgbem
