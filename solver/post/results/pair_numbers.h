#pragma once

#include "solver/post/results/solution_history.h"

namespace sgbem {

/// Returns each pair's number in the outputs, which is its row of Contacts. Automatically detected pairs are numbered
/// after those, but get -1 and are omitted if they touch neither initially nor in any step.
std::vector<int> number_pairs(const SolutionHistory& solution);

/// Returns the history without the columns of omitted pairs, or nothing if no pair is omitted.
std::optional<History> without_omitted_pairs(const SolutionHistory& solution, const std::vector<int>& numbers);

}  // namespace sgbem
