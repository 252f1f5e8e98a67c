#pragma once

#include <span>

#include "solver/base/vec2.h"

// Measures of segments and closed polygons.
namespace sgbem {

/// Sorting along this direction keeps the points of upright and level edges apart.
constexpr Vec2 slant{0.8191520442889918, 0.5735764363510462};

using Polygon = std::span<const Vec2>;

/// The local coordinate of the place on the segment from a to b that is nearest to p, from 0 to 1.
inline double nearest_xi(Vec2 p, Vec2 a, Vec2 b) {
  const double length_squared = dot(b - a, b - a);
  return length_squared > 0 ? std::clamp(dot(p - a, b - a) / length_squared, 0.0, 1.0) : 0;
}

inline double distance_to_segment(Vec2 p, Vec2 a, Vec2 b) { return norm(p - lerp(a, b, nearest_xi(p, a, b))); }

/// What the segment from a to b adds to the winding number of its loop around p.
inline int winding_part(Vec2 p, Vec2 a, Vec2 b) {
  if ((a.y <= p.y) == (b.y <= p.y)) return 0;
  const double side = cross(b - a, p - a);
  return a.y <= p.y ? static_cast<int>(side > 0) : -static_cast<int>(side < 0);
}

/// Whether the segments ab and cd cross, with every end more than `margin` from the other's line.
bool segments_cross(Vec2 a, Vec2 b, Vec2 c, Vec2 d, double margin);

/// Positive for an anticlockwise polygon.
double signed_area(Polygon polygon);

/// How often the polygon runs anticlockwise around p.
int winding(Polygon polygon, Vec2 p);

Box bounds(Polygon polygon);

}  // namespace sgbem
