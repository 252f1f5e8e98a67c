#pragma once

#include <vector>

#include "solver/geometry/outline/drawing.h"

namespace sgbem {

/// Reassembles a partitioned drawing, such as one distributed over several processes. Points that were duplicated on
/// partition boundaries are merged, whereas bodies that merely touch keep their separate points.
Drawing join_pieces(const std::vector<Drawing>& pieces);

}  // namespace sgbem
