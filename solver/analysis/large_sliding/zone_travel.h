#pragma once

#include "solver/analysis/large_sliding/large_sliding_state.h"
#include "solver/analysis/large_sliding/multibody_system.h"

namespace sgbem {

/// Returns the maximum distance that a contact zone has travelled over either surface in a step, as a multiple of its
/// limit. The limit is a fraction of the zone's length, but at least about one element.
double zone_travel_ratio(const MultibodySystem& system, const Pose& old, const LargeSlidingState& now);

}  // namespace sgbem
