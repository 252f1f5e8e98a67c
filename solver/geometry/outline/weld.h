#pragma once

#include <functional>

#include "solver/geometry/outline/outline.h"

namespace sgbem {

/// Receives the indices of two bodies about to be merged, and the two sides of an edge between them. Returns whether
/// they may be merged. If it refuses, it may modify the edges.
using WeldCheck = std::function<bool(int, int, std::array<Loop::Edge*, 2>)>;

/// Returns whether the two sides of a shared edge must remain separate boundaries.
using CutPredicate = std::function<bool(const Loop::Edge&, const Loop::Edge&)>;

/// Removes the edges shared by two surfaces, except where `is_cut`, and merges the adjacent bodies. A merged body keeps
/// the lowest number. Returns, for each resulting body, the index of one of its original bodies.
std::vector<int> weld(Outline& outline, const CutPredicate& is_cut, const WeldCheck& check);

}  // namespace sgbem
