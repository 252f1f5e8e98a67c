#include "solver/bem/interior/points.h"

#include <set>

#include "solver/geometry/delaunay.h"

namespace sgbem {
namespace {

constexpr int max_bisections = 12;            ///< the maximum number of times that one boundary element is bisected
constexpr int max_segments_per_element = 32;  ///< bisection stops at this mean number of segments per element
constexpr int spare_segments = 4096;          ///< segments allowed beyond that per-element limit, for small bodies

/// A part of an element, between two of the triangulation's points.
struct BoundarySegment {
  int element;
  std::array<int, 2> points;
  std::array<double, 2> xi;
};

}  // namespace

Triangulation triangulate(const Shape& shape, const std::vector<Vec2>& inner_points) {
  Shape scaled = with_open_slits(shape);
  const Vec2 centre = shape.centre();
  const double radius = shape.radius();
  std::vector<Vec2> points = scaled.points;
  points.insert(points.end(), inner_points.begin(), inner_points.end());
  for (Vec2& point : points) point = (point - centre) / radius;
  scaled.points.assign(points.begin(), points.begin() + shape.size());
  std::vector<BoundarySegment> segments(shape.size());
  for (int e = 0; e < shape.size(); ++e) segments[e] = {e, {e, shape.next[e]}, {0, 1}};

  const PointInPolygon region(scaled);
  const auto is_on_outline = [&, given = count(points)](int i) { return i < shape.size() || i >= given; };
  const int max_segments = max_segments_per_element * shape.size() + spare_segments;
  Delaunay delaunay;
  Triangulation result;
  for (int pass = 0, inserted = 0; pass < max_bisections && !result.conforms && count(segments) < max_segments;
       ++pass) {
    delaunay.insert({points.begin() + inserted, points.end()});
    inserted = count(points);
    result.triangles = delaunay.triangles();
    std::erase_if(result.triangles, [&](const auto& t) {
      return std::ranges::any_of(t, is_on_outline) &&
             !region.contains((points[t[0]] + points[t[1]] + points[t[2]]) / 3);
    });
    std::set<std::array<int, 2>> edges;
    for (const auto& [a, b, c] : result.triangles) {
      for (const std::array<int, 2> edge : {std::array{a, b}, {b, c}, {c, a}}) {
        if (is_on_outline(edge[0]) && is_on_outline(edge[1])) edges.insert(edge);
      }
    }
    for (int i = 0, before = count(segments); i < before; ++i) {
      const BoundarySegment segment = segments[i];
      if (edges.contains(segment.points)) continue;
      const double xi = std::midpoint(segment.xi[0], segment.xi[1]);
      segments[i] = {segment.element, {segment.points[0], count(points)}, {segment.xi[0], xi}};
      segments.push_back({segment.element, {count(points), segment.points[1]}, {xi, segment.xi[1]}});
      points.push_back(lerp(points[segment.points[0]], points[segment.points[1]], 0.5));
      result.steiner_points.emplace_back(segment.element, xi);
    }
    result.conforms = count(points) == inserted;
  }
  return result;
}

}  // namespace sgbem
