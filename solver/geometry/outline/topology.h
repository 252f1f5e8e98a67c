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

/// Groups loops into bodies. Among loops with the same body number, or with none, one inside an odd number of others is
/// a hole. Orients each loop so that the material is on its left. Throws if two loops coincide.
std::vector<BodyOutline> nest(std::vector<Loop> loops, double tolerance);

/// Throws if the loops intersect themselves or each other. Returns whether they touch, as the faces of a slit do.
bool check_crossings(const std::vector<Loop>& loops, double tolerance);

/// Validates a closed body: throws unless its material lies on the left of every edge.
void check_body(const BodyOutline& body, double tolerance);

}  // namespace sgbem
