#pragma once

#include "solver/analysis/large_sliding/large_sliding_state.h"
#include "solver/analysis/large_sliding/multibody_system.h"

namespace sgbem {

/// The values of the structure's probes, in the global axes and with the levers that the forces now have.
std::vector<double> read_probes(const MultibodySystem& system, const LargeSlidingState& now);

}  // namespace sgbem
