#pragma once

#include <span>

#include "solver/base/vec3.h"

// The six-node triangle, on the reference coordinates s, t >= 0 with s + t <= 1. Its nodes are the three corners, and
// then the middles of the edges 0-1, 1-2 and 2-0.
namespace sgbem::solid {

using NodalValues = std::array<double, 6>;

/// The reference coordinates of the nodes.
constexpr std::array<Vec2, 6> reference_nodes{{{0, 0}, {1, 0}, {0, 1}, {0.5, 0}, {0.5, 0.5}, {0, 0.5}}};
constexpr Vec2 reference_centre{1.0 / 3, 1.0 / 3};  ///< the reference coordinates of the centroid

/// The nodes of the four linear triangles into which the mid-side nodes divide an element.
constexpr std::array<std::array<int, 3>, 4> sub_triangles{{{0, 3, 5}, {3, 1, 4}, {5, 4, 2}, {3, 4, 5}}};

inline NodalValues shape_functions(Vec2 at) {
  const auto [s, t] = at;
  const double r = 1 - s - t;
  return {r * (2 * r - 1), s * (2 * s - 1), t * (2 * t - 1), 4 * r * s, 4 * s * t, 4 * t * r};
}

/// Returns the derivatives of the shape functions by s and by t.
inline std::array<NodalValues, 2> shape_derivatives(Vec2 at) {
  const auto [s, t] = at;
  const double r = 1 - s - t;
  return {
      {{1 - 4 * r, 4 * s - 1, 0, 4 * (r - s), 4 * t, -4 * t}, {1 - 4 * r, 0, 4 * t - 1, -4 * s, 4 * s, 4 * (r - t)}}};
}

/// Returns the point of a linear triangle at its reference coordinates.
template <typename Point>
Point on_flat(const std::array<Point, 3>& corners, Vec2 at) {
  return corners[0] + at.x * (corners[1] - corners[0]) + at.y * (corners[2] - corners[0]);
}

/// Returns the values at the corners of a sub-triangle.
template <typename Value>
std::array<Value, 3> on_sub_triangle(const std::array<Value, 6>& values, int sub) {
  return {values[sub_triangles[sub][0]], values[sub_triangles[sub][1]], values[sub_triangles[sub][2]]};
}

/// Returns twice the area of a linear triangle times its unit normal.
inline Vec3 area_vector(const std::array<Vec3, 3>& corners) {
  return cross(corners[1] - corners[0], corners[2] - corners[0]);
}

/// Returns the reference coordinates of a linear triangle's point that is closest to `point`.
Vec2 closest_on_flat(const std::array<Vec3, 3>& corners, Vec3 point);

/// Returns the multiple of `direction` at which a line from `origin` crosses a linear triangle, or else infinity.
double crossing(const std::array<Vec3, 3>& corners, Vec3 origin, Vec3 direction);

/// Returns the vectors g in the plane of the tangents a for which g[i] . a[j] is 1 if i = j, and otherwise 0.
inline std::array<Vec3, 2> dual_basis(const std::array<Vec3, 2>& tangents) {
  const Vec3 area = cross(tangents[0], tangents[1]);
  const Vec3 scaled = area / dot(area, area);
  return {cross(tangents[1], scaled), cross(scaled, tangents[0])};
}

/// A quadratic vector field on the triangle: its position, or a displacement.
struct Triangle {
  Triangle() = default;
  explicit Triangle(const std::array<Vec3, 6>& nodes);

  Vec3 at(Vec2 p) const { return c[0] + p.x * (c[1] + p.x * c[3] + p.y * c[4]) + p.y * (c[2] + p.y * c[5]); }
  std::array<Vec3, 2> tangents(Vec2 p) const {
    return {c[1] + 2 * p.x * c[3] + p.y * c[4], c[2] + p.x * c[4] + 2 * p.y * c[5]};
  }

  /// Returns the normal times the Jacobian.
  Vec3 area_normal(Vec2 p) const {
    const auto [by_s, by_t] = tangents(p);
    return cross(by_s, by_t);
  }

  /// Returns an upper bound on the distance from the linear triangle through the corners.
  double sag() const { return std::max({norm(c[3]), norm(c[5]), norm(c[3] - c[4] + c[5])}) / 3; }

  Box3 box() const;

  /// Returns the reference coordinates of the closest point.
  Vec2 closest(Vec3 point) const;

  std::array<Vec3, 6> c;  ///< the coefficients of 1, s, t, s^2, s t and t^2
};

struct QuadraturePoint {
  Vec2 at;
  double weight;  ///< the weights add up to the reference area, 1/2
};

/// Returns a symmetric rule that is exact for polynomials of the degree 2, 4, 5, 6 or 8. They are from D. A. Dunavant,
/// International Journal for Numerical Methods in Engineering 21 (1985) 1129-1148.
std::span<const QuadraturePoint> triangle_rule(int degree);

}  // namespace sgbem::solid
