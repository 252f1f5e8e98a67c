#pragma once

#include <vector>

#include "solver/geometry/outline/outline.h"

namespace sgbem {

/// Groups loops into bodies. Among loops with the same body number, or with none, one inside an odd number of others is
/// a hole. Orients each loop so that the material is on its left. Throws if two loops coincide.
std::vector<BodyOutline> nest(std::vector<Loop> loops, double tolerance);

}  // namespace sgbem
