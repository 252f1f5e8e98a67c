#include "solver/geometry/outline/topology.h"

#include "solver/base/error.h"
#include "solver/base/limits.h"
#include "solver/base/text.h"
#include "solver/geometry/outline/polygon.h"

namespace sgbem {
namespace {

/// A winding number test costs O(edges), so a loop with more edges than any mesh is sampled at roughly this many edges.
constexpr int winding_samples = 5000;

struct SweepEdge {
  Vec2 a;
  Vec2 b;
  Box box;  ///< in axes rotated to `sweep_direction`
  int index;
  int next;
};

std::vector<SweepEdge> sorted_sweep_edges(const std::vector<Loop>& loops) {
  std::vector<SweepEdge> edges;
  for (const Loop& loop : loops) {
    const int first = count(edges);
    for (int i = 0; i < count(loop.edges); ++i) {
      SweepEdge edge{loop.points[i], loop.end_of(i), {}, first + i, first + i + 1};
      if (i + 1 == count(loop.edges)) edge.next = loop.closed() ? first : -1;
      for (const Vec2 end : {edge.a, edge.b}) edge.box.add({dot(sweep_direction, end), cross(sweep_direction, end)});
      edges.push_back(edge);
    }
  }
  std::ranges::sort(edges, {}, [](const SweepEdge& edge) { return edge.box.low.x; });
  return edges;
}

/// Returns whether an end point of p lies on q, ignoring the end point that consecutive edges share.
bool ends_on(const SweepEdge& p, const SweepEdge& q, double tolerance) {
  return (q.next != p.index && distance_to_segment(p.a, q.a, q.b) <= tolerance) ||
         (p.next != q.index && distance_to_segment(p.b, q.a, q.b) <= tolerance);
}

}  // namespace

bool check_crossings(const std::vector<Loop>& loops, double tolerance) {
  const std::vector<SweepEdge> edges = sorted_sweep_edges(loops);
  bool touch = false;
  for (auto p = edges.begin(); p != edges.end(); ++p) {
    for (auto q = p + 1; q != edges.end() && q->box.low.x <= p->box.high.x + tolerance; ++q) {
      if (!p->box.meets(q->box, tolerance)) continue;
      if (segments_cross(p->a, p->b, q->a, q->b, tolerance)) {
        const Vec2 place = lerp(p->a, p->b, cross(q->a - p->a, q->b - q->a) / cross(p->b - p->a, q->b - q->a));
        throw Error("The outline crosses itself at " + to_text(place) + ". " +
                    (loops.size() == 1 ? "Move the points there, or put them in their order along the edge."
                                       : "Keep holes inside their body and apart. If these are loops of two bodies, "
                                         "add a \"Body\" cell array."));
      }
      touch = touch || ends_on(*p, *q, tolerance) || ends_on(*q, *p, tolerance);
    }
  }
  return touch;
}

void check_body(const BodyOutline& body, double tolerance) {
  if (!body.closed()) return;
  const Loop& outer = body.loops[0];
  const bool touch = check_crossings(body.loops, tolerance);
  if (signed_area(outer.points) <= tolerance * bounds(outer.points).diagonal()) {
    throw Error("The loop through " + to_text(outer.points[0]) +
                " encloses no area: it crosses itself or runs back "
                "on itself. Remove repeated lines, and put the points in their order along the edge.");
  }
  if (!touch) return;
  // Touching loops may still cross at a node or enclose zero thickness. The winding number just inside must be 1.
  for (const Loop& loop : body.loops) {
    for (int i = 0; i < count(loop.edges);
         i += 1 + count(loop.edges) / max_model_elements * count(loop.edges) / winding_samples) {
      const Vec2 along = loop.end_of(i) - loop.points[i];
      const Vec2 middle = loop.points[i] + 0.5 * along;
      const Vec2 inward = std::max(2 * tolerance / norm(along), 1e-6) * left(along);
      int winding_number = 0;
      for (const Loop& other : body.loops) winding_number += winding(other.points, middle + inward);
      if (winding_number != 1) {
        throw Error("The outline crosses itself or runs back on itself near " + to_text(middle) +
                    ". Remove repeated lines, and put the points in their order along the edge.");
      }
    }
  }
}

}  // namespace sgbem
