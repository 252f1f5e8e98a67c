#pragma once

#include <vector>

#include "solver/geometry/outline/drawing.h"

namespace sgbem {

/// Puts together a drawing that was cut into pieces, as for several processes. Each piece has its own copy of the
/// points on a cut. Those copies become one point again, while bodies that only touch keep points of their own.
Drawing join_pieces(const std::vector<Drawing>& pieces);

}  // namespace sgbem
