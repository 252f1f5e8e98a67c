#pragma once

#include "solver/geometry/outline/outline.h"

// The sections of bodies of revolution. Where one meets the axis x = 0, it is closed by one edge along it. That edge
// keeps the loop whole, but is no boundary: it has no area, and no tag that a table could name.
namespace sgbem {

inline const std::string axis_tag = "(axis)";

/// Joins and closes the open lines that start and end on the axis.
void close_on_axis(std::vector<Loop>& loops, double tolerance);

/// Marks an outline as revolved, and puts the points that are all but on the axis onto it. Throws if one lies beyond.
void revolve(Outline& outline);

/// Makes one edge of each run along the axis. Returns the tags that no other edge has.
std::vector<std::string> merge_axis_edges(Outline& outline);

}  // namespace sgbem
