#pragma once

#include <vector>

#include "solver/geometry/outline/outline.h"

namespace sgbem {

/// Throws if the loops intersect themselves or each other. Returns whether they touch, as the faces of a slit do.
bool check_crossings(const std::vector<Loop>& loops, double tolerance);

/// Validates a closed body: throws unless its material lies on the left of every edge.
void check_body(const BodyOutline& body, double tolerance);

}  // namespace sgbem
