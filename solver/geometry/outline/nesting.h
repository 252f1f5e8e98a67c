#pragma once

#include <vector>

#include "solver/geometry/outline/outline.h"

namespace sgbem {

/// Sorts loops into bodies. Among loops with one body number, or none, a loop inside an odd number of others is a hole.
/// Turns the loops so that the material is on their left. Throws where nesting cannot tell.
std::vector<BodyOutline> nest(std::vector<Loop> loops, double tolerance);

}  // namespace sgbem
