#pragma once

#include <string>
#include "solver/post/results/solution_history.h"

namespace sgbem {

/// Returns a warning if a pair's wear is not small beside `width`, the largest width of its contact, or an empty text.
std::string deep_wear(const SolutionHistory& solution, int pair, double width);

/// Returns a warning if the wear of a wall is not small beside its thickness, or an empty text.
std::string worn_wall(const SolutionHistory& solution);

/// Throws if a step has worn through a wall. `points` are those of the step's history variables.
void require_remaining_wall(const SolutionHistory& solution, const MaterialPoints& points, const StepState& now);

}  // namespace sgbem
