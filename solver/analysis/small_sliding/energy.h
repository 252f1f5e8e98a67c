#pragma once

#include "solver/analysis/small_sliding/small_sliding_state.h"

namespace sgbem {

/// Returns the energies after a step of small sliding.
///
/// The forces f at the end of a step are in equilibrium with v: f = S v, where S is the bodies' stiffness. With the
/// step's increment du, and v = u + (chi / tau) du, their work on du is
///
///     f . du = change of (u' S u / 2) + (chi / tau) du' S du + du' S du / 2
///              stored                   viscous                residual
///
/// The loads and supports do one part of that work, and the contact forces the rest, which the laws account for. The
/// residual is computed independently, so that work = stored + viscous + friction + damage + residuals checks the step.
/// `viscous_factor` is tau / (tau + chi), and `is_displacement` gives the role of each load factor.
Energies step_energies(const std::vector<bool>& is_displacement, const LawEnergies& contact,
                       const SmallSlidingState& old, const SmallSlidingState& now, double viscous_factor);

}  // namespace sgbem
