#pragma once

#include <optional>
#include <vector>

#include "solver/base/vec3.h"

namespace sgbem::solid {

/// A plane, cylinder, cone, sphere or torus: a surface of revolution whose meridian is a line or a circle,
///
///     P = a (r^2 + z^2) + b r + c z + d = 0,   with   b^2 + c^2 - 4 a d = 1,
///
/// in cylindrical coordinates about its axis. P is negative on the side of the material. The normalisation is from
/// V. Pratt, Direct least-squares fitting of algebraic surfaces, Computer Graphics 21 (1987) 145-152.
struct Primitive {
  Vec3 origin;
  Vec3 axis;
  double a = 0, b = 0, c = 1, d = 0;

  bool is_plane() const { return a == 0 && b == 0; }

  /// Returns the signed distance of a point, which is positive outside the material.
  double height(Vec3 point) const;

  /// Returns the outward normal whose line passes through the point.
  Vec3 normal(Vec3 point) const;
};

/// A point near a surface, with an approximate outward normal.
struct OrientedPoint {
  Vec3 position;
  Vec3 normal;
};

/// Returns the simplest primitive that passes within `tolerance` of all points and agrees with the facets' normals.
std::optional<Primitive> fit_primitive(const std::vector<Vec3>& points, const std::vector<OrientedPoint>& facets,
                                       double tolerance);

}  // namespace sgbem::solid
