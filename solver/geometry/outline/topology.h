#pragma once

#include <functional>
#include <vector>

#include "solver/geometry/outline/drawing.h"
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

/// Reassembles a partitioned drawing, such as one distributed over several processes. Points that were duplicated on
/// partition boundaries are merged, whereas bodies that merely touch keep their separate points.
Drawing join_pieces(const std::vector<Drawing>& pieces);

/// Returns one body per connected region of surface cells with the same number. Regions are also split along line
/// cells, and both sides of an interface are marked as shared. `loose` receives the line cells on no cell edge.
std::vector<BodyOutline> trace_surfaces(const Drawing& drawing, double tolerance, std::vector<Drawing::Cell>& loose);

/// Returns a surface cell's body number or, if it has none, the first of its tags that is an integer.
std::optional<int> surface_number(const Drawing::Cell& cell);

/// A callback that decides whether two bodies may be merged, given their indices and the two sides of an edge between
/// them. When refusing, the callback may modify those edges.
using WeldCheck = std::function<bool(int, int, std::array<Loop::Edge*, 2>)>;

/// Returns whether the two sides of a shared edge must remain separate boundaries.
using CutPredicate = std::function<bool(const Loop::Edge&, const Loop::Edge&)>;

/// Removes the edges shared by two surfaces, except where `is_cut`, and merges the adjacent bodies. A merged body keeps
/// the lowest number. Returns, for each resulting body, the index of one of its original bodies.
std::vector<int> weld(Outline& outline, const CutPredicate& is_cut, const WeldCheck& check);

}  // namespace sgbem
