#pragma once

#include "solver/analysis/large_sliding/large_sliding_state.h"
#include "solver/analysis/large_sliding/multibody_system.h"

namespace sgbem {

/// Returns the values of the structure's probes, in global axes and with the current moment arms.
std::vector<double> read_probes(const MultibodySystem& system, const LargeSlidingState& now);

}  // namespace sgbem
