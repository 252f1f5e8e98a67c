#include "solver/geometry/outline/topology.h"

#include <map>

#include "solver/base/error.h"
#include "solver/base/text.h"
#include "solver/geometry/outline/polygon.h"

namespace sgbem {
namespace {

struct WeldEdge {
  Vec2 start;
  Loop::Edge edge;
  int body;
  int next;
  int twin = -1;  ///< the coincident edge of the adjacent surface, if both are to be removed
};

std::vector<WeldEdge> closed_body_edges(const Outline& outline) {
  std::vector<WeldEdge> edges;
  for (int b = 0; b < count(outline.bodies); ++b) {
    if (!outline.bodies[b].closed()) continue;
    for (const Loop& loop : outline.bodies[b].loops) {
      const int first = count(edges);
      for (int i = 0; i < count(loop.edges); ++i) {
        edges.push_back({loop.points[i], loop.edges[i], b, first + (i + 1) % count(loop.edges)});
      }
    }
  }
  return edges;
}

/// Sets `twin` for the shared edges that are to be removed. Returns whether there are any.
bool find_twins(std::vector<WeldEdge>& edges, const CutPredicate& is_cut, double tolerance) {
  std::vector<int> shared;
  std::vector<Vec2> middles;
  for (int i = 0; i < count(edges); ++i) {
    if (!edges[i].edge.shared || is_cut(edges[i].edge, edges[i].edge)) continue;
    shared.push_back(i);
    middles.push_back(lerp(edges[i].start, edges[edges[i].next].start, 0.5));
  }
  for (const std::vector<int>& cluster : coincident_points(middles, tolerance)) {
    edges[shared[cluster[0]]].twin = shared[cluster[1]];
    edges[shared[cluster[1]]].twin = shared[cluster[0]];
  }
  bool any = false;
  for (const int i : shared) {
    if (edges[i].twin < 0) {
      throw Error("The edge at " + to_text(edges[i].start) +
                  " is marked as shared by two surfaces, but the other side has no edge like it. Give both sides the "
                  "tag that is paired in Contacts, or remove the \"Shared\" cell array.");
    }
    if (is_cut(edges[i].edge, edges[edges[i].twin].edge)) edges[i].twin = -1;
    any |= edges[i].twin >= 0;
  }
  return any;
}

Loop walk(const std::vector<WeldEdge>& edges, int start, std::vector<bool>& used) {
  Loop loop;
  std::vector<int> seams;
  for (int i = start; !used[i];) {
    used[i] = true;
    loop.points.push_back(edges[i].start);
    loop.edges.push_back(edges[i].edge);
    i = edges[i].next;
    if (edges[i].twin >= 0) seams.push_back(count(loop.edges) - 1);
    while (edges[i].twin >= 0) i = edges[edges[i].twin].next;
  }
  // Clear the corner marks where a removed interface ended: a corner of one surface need not be a corner of the union.
  for (const int edge : seams) loop.edges[edge].marks[1] = loop.edges[(edge + 1) % count(loop.edges)].marks[0] = 0;
  return loop;
}

}  // namespace

std::vector<int> weld(Outline& outline, const CutPredicate& is_cut, const WeldCheck& check) {
  std::vector<int> sources(outline.bodies.size());
  std::iota(sources.begin(), sources.end(), 0);
  std::vector<WeldEdge> edges = closed_body_edges(outline);
  if (!find_twins(edges, is_cut, outline.tolerance)) return sources;

  Groups joined(count(outline.bodies));
  for (WeldEdge& edge : edges) {
    if (edge.twin < 0) continue;
    WeldEdge& twin = edges[edge.twin];
    if (check(edge.body, twin.body, {&edge.edge, &twin.edge})) {
      joined.join(edge.body, twin.body);
    } else {
      edge.twin = twin.twin = -1;
    }
  }
  std::map<int, BodyOutline> welded;
  for (const int b : sources) {
    if (!outline.bodies[b].closed()) welded[b] = outline.bodies[b];
  }
  std::vector<bool> used(edges.size());
  for (int i = 0; i < count(edges); ++i) {
    if (!used[i] && edges[i].twin < 0) welded[joined.find(edges[i].body)].loops.push_back(walk(edges, i, used));
  }
  sources.clear();
  std::vector<BodyOutline> bodies;
  for (auto& [source, body] : welded) {
    body.number = outline.bodies[source].number;
    body.thickness = outline.bodies[source].thickness;
    std::ranges::stable_sort(body.loops, std::greater(), [](const Loop& loop) { return signed_area(loop.points); });
    sources.push_back(source);
    bodies.push_back(std::move(body));
  }
  outline.bodies = std::move(bodies);
  return sources;
}

}  // namespace sgbem
