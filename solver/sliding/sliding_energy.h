#pragma once

#include "solver/laws/terms.h"
#include "solver/sliding/mechanism.h"
#include "solver/sliding/position.h"

namespace sgbem {

/// The energies after a step of large sliding. As in `step_energies`, the forces at its end work on its whole motion.
/// The residual is what the balance then lacks.
///
/// `forces` spreads the contact forces over the nodes. The laws' work includes that of the offsets.
Energies sliding_energies(const Mechanism& mechanism, const Sparse& forces, const Position& old, const Position& now,
                          const LawEnergies& laws);

}  // namespace sgbem
