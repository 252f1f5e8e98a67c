#pragma once

#include "solver/post/results/solution_history.h"

namespace sgbem {

/// Returns a bound on the viscous dissipation that the steps lose where the strain rate jumps within one of them, as
/// when a flat contact closes. Shorter steps with the same ends may lose as much, so a comparison does not show it.
double dissipation_lost_at_jumps(const SolutionHistory& solution);

/// Whether the first step is much shorter than the relaxation time, and yet has most of the viscous dissipation.
bool is_strained_at_once(const SolutionHistory& solution);

}  // namespace sgbem
