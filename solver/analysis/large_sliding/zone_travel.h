#pragma once

#include "solver/analysis/large_sliding/large_sliding_state.h"
#include "solver/analysis/large_sliding/multibody_system.h"

namespace sgbem {

/// How far the contact zones have moved over their sides in a step, as a multiple of what is allowed: a small part of
/// their length, or an element if that is more.
double zone_excess(const MultibodySystem& system, const Pose& old, const LargeSlidingState& now);

}  // namespace sgbem
