#pragma once

#include <vector>

#include "solver/geometry/outline/outline.h"

namespace sgbem {

/// Returns one body per connected region of surface cells with the same number. Regions are also split along line
/// cells, and both sides of an interface are marked as shared. `loose` receives the line cells on no cell edge.
std::vector<BodyOutline> trace_surfaces(const Drawing& drawing, double tolerance, std::vector<Drawing::Cell>& loose);

/// Returns a surface cell's body number or, if it has none, the first of its tags that is an integer.
std::optional<int> surface_number(const Drawing::Cell& cell);

}  // namespace sgbem
