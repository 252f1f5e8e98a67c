#pragma once

#include "solver/post/results/solution_history.h"

namespace sgbem {

/// The number of each pair in the outputs. That is its row of Contacts. Found pairs follow in their order, but those
/// that touch neither as drawn nor in any step get -1, and are left out.
std::vector<int> number_pairs(const SolutionHistory& solution);

/// The history without the columns of the pairs that are left out, or nothing if there are none.
std::optional<History> without_idle_pairs(const SolutionHistory& solution, const std::vector<int>& numbers);

}  // namespace sgbem
