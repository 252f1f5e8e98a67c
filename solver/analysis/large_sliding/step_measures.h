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

/// Returns the probes (the displacements and forces monitored on tags), in global axes with the current moment arms.
std::vector<double> read_probes(const MultibodySystem& system, const LargeSlidingState& now);

/// Returns the maximum distance that a contact zone has travelled over either surface in a step, as a multiple of its
/// limit. The limit is a fraction of the zone's length, but at least about one element.
double zone_travel_ratio(const MultibodySystem& system, const Pose& old, const LargeSlidingState& now);

}  // namespace sgbem
