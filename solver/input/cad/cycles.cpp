#include "solver/input/cad/cycles.h"

#include "solver/base/limits.h"
#include "solver/base/range.h"

namespace sgbem {
namespace {

/// Returns the direction from the curve's point at `from` to its point at the distance `radius`. The curve must reach
/// that distance only once between the parameters `from` and `beyond`.
Vec2 exit_direction(const CadCurve& curve, double from, double beyond, double radius) {
  const auto error = [&](double t) { return std::abs(norm(curve.at(t) - curve.at(from)) - radius); };
  return curve.at(curve.kind == CadCurve::Kind::line ? beyond : golden_section_argmin(error, from, beyond)) -
         curve.at(from);
}

/// Sorts the half-edges that leave a vertex anticlockwise. Curves may share a tangent there, so they are ordered by
/// where they cross a small circle around the vertex.
void sort_anticlockwise(const std::vector<CadCurve>& curves, const CurveGraph& graph, std::vector<int>& half_edges) {
  std::vector<double> next_t;
  double radius = infinity;
  for (const int half : half_edges) {
    const auto [s, from, to] = subcurve_of(graph, half);
    next_t.push_back(curves[s].samples(from, to, segment_angle)[1]);
    radius = std::min(radius, norm(curves[s].at(next_t.back()) - curves[s].at(from)));
  }
  std::vector<std::pair<double, int>> angles;
  for (int k = 0; k < count(half_edges); ++k) {
    const auto [s, from, to] = subcurve_of(graph, half_edges[k]);
    angles.emplace_back(angle_between({1, 0}, exit_direction(curves[s], from, next_t[k], radius)), half_edges[k]);
  }
  std::sort(angles.begin(), angles.end());
  for (int k = 0; k < count(half_edges); ++k) half_edges[k] = angles[k].second;
}

/// Returns each half-edge's successor along the boundary of the region on its left: the one that turns furthest left.
std::vector<int> successors(const std::vector<CadCurve>& curves, const CurveGraph& graph) {
  std::vector<int> next(2 * graph.edges.size());
  std::vector<std::vector<int>> leaving(graph.vertices.size());
  for (int half = 0; half < count(next); ++half) leaving[start_of(graph, half)].push_back(half);
  for (std::vector<int>& half_edges : leaving) {
    if (half_edges.size() > 2) sort_anticlockwise(curves, graph, half_edges);
    for (int k = 0; k < count(half_edges); ++k) next[twin_of(half_edges[(k + 1) % count(half_edges)])] = half_edges[k];
  }
  return next;
}

/// Builds a cycle with its polygon and area. The area includes a parabolic segment over each chord, so that a pin's
/// area is below that of its hole however small the clearance.
Cycle make_cycle(const std::vector<CadCurve>& curves, const CurveGraph& graph, std::vector<int> half_edges) {
  Cycle cycle{std::move(half_edges)};
  const Vec2 origin = graph.vertices[start_of(graph, cycle.half_edges[0])];
  for (const int half : cycle.half_edges) {
    const auto [s, from, to] = subcurve_of(graph, half);
    const std::vector<double> t = curves[s].samples(from, to, segment_angle);
    for (int k = 1; k < count(t); ++k) {
      const Vec2 a = curves[s].at(t[k - 1]);
      const Vec2 b = curves[s].at(t[k]);
      cycle.polygon.push_back(a);
      cycle.area +=
          cross(a - origin, b - origin) / 2 + 2 * cross(curves[s].at(std::midpoint(t[k - 1], t[k])) - a, b - a) / 3;
    }
  }
  return cycle;
}

}  // namespace

std::vector<Cycle> trace_cycles(const std::vector<CadCurve>& curves, const CurveGraph& graph) {
  const std::vector<int> next = successors(curves, graph);
  std::vector<Cycle> cycles;
  std::vector<bool> used(next.size());
  std::vector<int> walk;
  std::vector<int> walk_index(graph.vertices.size(), -1);  // by vertex: the index in `walk` of its outgoing half-edge
  double points = 0;
  for (int first = 0; first < count(next); ++first) {
    for (int half = first; !used[half]; half = next[half]) {
      used[half] = true;
      walk_index[start_of(graph, half)] = count(walk);
      walk.push_back(half);
      const int cycle_start = walk_index[start_of(graph, twin_of(half))];
      if (cycle_start < 0) continue;
      std::vector<int> half_edges(walk.begin() + cycle_start, walk.end());
      walk.resize(cycle_start);
      for (const int passed : half_edges) walk_index[start_of(graph, passed)] = -1;
      if (half_edges.front() == twin_of(half_edges.back())) continue;
      cycles.push_back(make_cycle(curves, graph, std::move(half_edges)));
      points += count(cycles.back().polygon) / 2.0;
      require_element_count(points, max_input_points);
    }
  }
  return cycles;
}

}  // namespace sgbem
