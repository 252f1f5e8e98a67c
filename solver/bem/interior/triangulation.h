#pragma once

#include "solver/bem/shape.h"

namespace sgbem {

/// Triangles that fill a body. Their corners are numbered: the shape's nodes, the inner points, and the Steiner points.
struct Triangulation {
  /// Points added on the boundary where the body is thinner than its elements are long: an element and a local
  /// coordinate.
  std::vector<std::pair<int, double>> steiner_points;
  std::vector<std::array<int, 3>> triangles;
  bool conforms = false;  ///< whether the triangles cover the body exactly
};

/// A conforming Delaunay triangulation: each boundary segment that is no edge of the triangles is bisected until it is
/// one.
Triangulation triangulate(const Shape& shape, const std::vector<Vec2>& inner_points);

}  // namespace sgbem
