#pragma once

#include <vector>

#include "solver/geometry/outline/outline.h"

namespace sgbem {

/// Joins line cells of any orientation into loops and open lines. Only free ends are merged by position, so touching
/// bodies stay separate. Throws if the lines branch.
std::vector<Loop> trace_lines(const Drawing& drawing, const std::vector<Drawing::Cell>& lines, double tolerance,
                              bool revolved = false);

/// Returns the indices of each group of two or more points that coincide within `tolerance`.
std::vector<std::vector<int>> coincident_points(const std::vector<Vec2>& points, double tolerance);

}  // namespace sgbem
