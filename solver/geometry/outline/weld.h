#pragma once

#include <functional>

#include "solver/geometry/outline/outline.h"

namespace sgbem {

/// Called with the indices of two bodies that are about to become one, and with the two sides of an edge between them.
/// Returns whether they may. If not, it may change the edges.
using WeldCheck = std::function<bool(int, int, std::array<Loop::Edge*, 2>)>;

/// Tells whether the two sides of a shared edge are to stay apart.
using Cut = std::function<bool(const Loop::Edge&, const Loop::Edge&)>;

/// Removes the edges that surfaces share, except the cuts, and joins the bodies on their two sides.
/// A joined body keeps the lowest number. Returns, for each new body, the index of one that it came from.
std::vector<int> weld(Outline& outline, const Cut& is_cut, const WeldCheck& check);

}  // namespace sgbem
