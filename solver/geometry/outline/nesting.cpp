#include "solver/geometry/outline/topology.h"

#include "solver/base/error.h"
#include "solver/base/text.h"
#include "solver/geometry/box_tree.h"
#include "solver/geometry/outline/polygon.h"

namespace sgbem {
namespace {

/// Returns, for each edge, an estimated bound on its distance from a smooth curve through the loop's points.
std::vector<double> edge_margins(const Loop& loop, double tolerance) {
  constexpr double corner_angle = 0.8;  // radians; a larger turning angle is certainly a corner
  const int n = count(loop.edges);
  const auto along = [&](int edge) { return loop.end_of(edge % n) - loop.points[edge % n]; };
  std::vector<double> margins(n, tolerance);
  for (int i = 0; i < n; ++i) {
    const double turn =
        std::min(std::abs(angle_between(along(i + n - 1), along(i))), std::abs(angle_between(along(i), along(i + 1))));
    const double neighbour = std::max(norm(along(i + n - 1)), norm(along(i + 1)));
    if (turn < corner_angle) margins[i] += turn * std::min(norm(along(i)), 4 * neighbour) / 4;
  }
  return margins;
}

std::vector<Box> boxes_of(const Loop& loop, const std::vector<double>& margins) {
  std::vector<Box> boxes(margins.size());
  for (int i = 0; i < count(margins); ++i) boxes[i] = segment_box(loop.points[i], loop.end_of(i), margins[i]);
  return boxes;
}

struct Region {
  const Loop* loop;
  Box box;
  double area;
  std::vector<double> margins;
  BoxTree edges;

  Region(const Loop& source, double tolerance)
      : loop(&source),
        box(bounds(source.points)),
        area(std::abs(signed_area(source.points))),
        margins(edge_margins(source, tolerance)),
        edges(boxes_of(source, margins)) {}

  bool near_edge(Vec2 p) const {
    bool near = false;
    edges.search(p, 0, [&](int i) { near |= distance_to_segment(p, loop->points[i], loop->end_of(i)) <= margins[i]; });
    return near;
  }

  bool contains(Vec2 p) const {
    int winding_number = 0;
    edges.trace(p, {1, 0}, infinity,
                [&](int i) { winding_number += winding_contribution(p, loop->points[i], loop->end_of(i)); });
    return winding_number != 0;
  }
};

bool encloses(const Region& outer, const Region& inner) {
  constexpr int samples = 64;  // points of the inner loop that are tested
  const std::vector<Vec2>& points = inner.loop->points;
  bool inside = false;
  bool outside = false;
  for (int i = 0; i < count(points); i += 1 + count(points) / samples) {
    if (!outer.near_edge(points[i])) (outer.contains(points[i]) ? inside : outside) = true;
  }
  if (!inside && !outside) {
    throw Error("Two loops lie on each other at " + to_text(points[0]) +
                ", as when a shaft fills its hole, so nesting "
                "cannot tell the bodies apart. Add a \"Body\" cell array that gives each loop its body's number.");
  }
  return !outside;
}

}  // namespace

std::vector<BodyOutline> nest(std::vector<Loop> loops, double tolerance) {
  std::vector<BodyOutline> bodies;
  std::vector<Region> regions;
  for (Loop& loop : loops) {
    if (!loop.closed()) {
      bodies.push_back({0, {loop}});
      continue;
    }
    if (signed_area(loop.points) < 0) loop.reverse();
    regions.emplace_back(loop, tolerance);
  }
  std::stable_sort(regions.begin(), regions.end(), [](const Region& a, const Region& b) { return a.area > b.area; });
  std::vector<int> body_of(regions.size(), -1);  // the body that each loop bounds from outside; -1 for a hole
  for (int i = 0; i < count(regions); ++i) {
    const Region& region = regions[i];
    int parent = i - 1;
    while (parent >= 0 && !(regions[parent].loop->body == region.loop->body &&
                            regions[parent].box.meets(region.box, 0) && encloses(regions[parent], region))) {
      --parent;
    }
    if (parent >= 0 && body_of[parent] >= 0) {
      bodies[body_of[parent]].loops.push_back(*region.loop);
      bodies[body_of[parent]].loops.back().reverse();
    } else {
      body_of[i] = count(bodies);
      bodies.push_back({0, {*region.loop}});
    }
  }
  return bodies;
}

}  // namespace sgbem
