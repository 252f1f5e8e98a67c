#pragma once

#include "solver/analysis/large_sliding/large_sliding_state.h"
#include "solver/analysis/large_sliding/multibody_system.h"
#include "solver/contact/laws/terms.h"

namespace sgbem {

/// Returns the energies after a step of large sliding. As in `step_energies`, work is the end-of-step forces times the
/// step's motion. The residual is the remainder of the energy balance.
///
/// `forces` maps contact forces to nodal forces. `laws.work` must include the work of the offsets.
Energies large_sliding_energies(const MultibodySystem& system, const Sparse& forces, const LargeSlidingState& old,
                                const LargeSlidingState& now, const LawEnergies& laws);

}  // namespace sgbem
