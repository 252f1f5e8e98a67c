#pragma once

#include "solver/analysis/large_sliding/large_sliding_state.h"
#include "solver/analysis/large_sliding/multibody_system.h"
#include "solver/contact/laws/terms.h"

namespace sgbem {

/// The energies after a step of large sliding. As in `step_energies`, the forces at its end work on its whole motion.
/// The residual is what the balance then lacks.
///
/// `forces` spreads the contact forces over the nodes. The laws' work includes that of the offsets.
Energies sliding_energies(const MultibodySystem& system, const Sparse& forces, const LargeSlidingState& old,
                          const LargeSlidingState& now, const LawEnergies& laws);

}  // namespace sgbem
