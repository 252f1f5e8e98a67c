#pragma once

#include <vector>

#include "solver/geometry/outline/outline.h"

namespace sgbem {

/// Throws if the loops cross themselves or each other. Returns whether they touch, as the faces of a slit do.
bool check_crossings(const std::vector<Loop>& loops, double tolerance);

/// Throws unless the loops of a closed body have its material on their left everywhere.
void check_body(const BodyOutline& body, double tolerance);

}  // namespace sgbem
