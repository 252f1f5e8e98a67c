#pragma once

#include <vector>

#include "solver/geometry/outline/outline.h"

namespace sgbem {

/// The outlines of the surface cells: one body for each connected piece with one number. Pieces are also cut along
/// line cells, and both sides of every cut are marked as shared. Line cells on no surface's edge are left in `loose`.
std::vector<BodyOutline> trace_surfaces(const Drawing& drawing, double tolerance, std::vector<Drawing::Cell>& loose);

/// The body number that a surface cell has, or that one of its tags gives it.
std::optional<int> surface_number(const Drawing::Cell& cell);

}  // namespace sgbem
