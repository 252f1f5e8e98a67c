#pragma once

#include "solver/geometry/outline/outline.h"

// Meridian sections of axisymmetric bodies. A section that meets the axis x = 0 is closed by one edge along the axis.
// That edge is not a physical boundary: it has no area, and no tag that an input table could refer to.
namespace sgbem {

inline const std::string axis_tag = "(axis)";

/// Turns the open lines that start and end on the axis into closed loops, by adding edges along the axis.
void close_on_axis(std::vector<Loop>& loops, double tolerance);

/// Marks an outline as axisymmetric, and snaps points within its tolerance onto the axis. Throws for a point at x < 0.
void revolve(Outline& outline);

/// Merges consecutive edges on the axis into one, tagged `axis_tag`. Returns the tags that thereby disappear.
std::vector<std::string> merge_axis_edges(Outline& outline);

}  // namespace sgbem
