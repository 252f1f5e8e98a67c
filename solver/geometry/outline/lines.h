#pragma once

#include <vector>

#include "solver/geometry/outline/outline.h"

namespace sgbem {

/// Joins line cells into loops and open lines, in either direction. Only loose ends are joined by their place, so
/// bodies that touch stay apart. Throws where the lines branch.
std::vector<Loop> trace_lines(const Drawing& drawing, const std::vector<Drawing::Cell>& lines, double tolerance,
                              bool revolved = false);

/// The sets of two or more points that lie in one place, as indices.
std::vector<std::vector<int>> coincident_points(const std::vector<Vec2>& points, double tolerance);

}  // namespace sgbem
