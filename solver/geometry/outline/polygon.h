#pragma once

#include <span>

#include "solver/base/vec2.h"

// Geometric predicates and measures for segments and closed polygons.
namespace sgbem {

/// An oblique unit vector (35 degrees) for sweeps, so that points on a vertical or horizontal edge get distinct keys.
constexpr Vec2 sweep_direction{0.8191520442889918, 0.5735764363510462};

using Polygon = std::span<const Vec2>;

/// Returns the local coordinate, in [0, 1], of the point closest to p on the segment from a to b.
inline double closest_xi(Vec2 p, Vec2 a, Vec2 b) {
  const double length_squared = dot(b - a, b - a);
  return length_squared > 0 ? std::clamp(dot(p - a, b - a) / length_squared, 0.0, 1.0) : 0;
}

inline double distance_to_segment(Vec2 p, Vec2 a, Vec2 b) { return norm(p - lerp(a, b, closest_xi(p, a, b))); }

/// Returns the contribution (-1, 0 or 1) of the segment from a to b to its loop's winding number around p.
inline int winding_contribution(Vec2 p, Vec2 a, Vec2 b) {
  if ((a.y <= p.y) == (b.y <= p.y)) return 0;
  const double side = cross(b - a, p - a);
  return a.y <= p.y ? static_cast<int>(side > 0) : -static_cast<int>(side < 0);
}

/// Returns whether the segments ab and cd cross, with each end point more than `margin` from the other segment's line.
bool segments_cross(Vec2 a, Vec2 b, Vec2 c, Vec2 d, double margin);

/// Returns the area, positive for an anticlockwise polygon.
double signed_area(Polygon polygon);

/// Returns the winding number of the polygon around p, positive anticlockwise.
int winding(Polygon polygon, Vec2 p);

Box bounds(Polygon polygon);

}  // namespace sgbem
