#pragma once

#include "solver/results/replay.h"

namespace sgbem {

/// The number of each pair in the outputs. That is its row of Contacts. Found pairs follow in their order, but those
/// that touch neither as drawn nor in any step get -1, and are left out.
std::vector<int> number_pairs(const Replay& replay);

/// The history without the columns of the pairs that are left out, or nothing if there are none.
std::optional<History> without_idle_pairs(const Replay& replay, const std::vector<int>& numbers);

}  // namespace sgbem
