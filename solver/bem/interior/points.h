#pragma once

#include <vector>

#include "solver/bem/shape.h"
#include "solver/geometry/box_tree.h"

namespace sgbem {

/// Returns interior points whose spacing follows the size of the nearby elements. They keep about 0.7 element lengths
/// from each element, beyond which the traction jumps and displacement kinks at nodes no longer disturb the stress.
/// `coarsening` multiplies their spacing.
std::vector<Vec2> interior_points(const Shape& shape, double coarsening = 1);
/// Returns the shape with its axis elements subdivided at the spacing of `interior_points`. New points come last.
Shape with_axis_points(const Shape& shape);

/// A point-in-polygon test for a shape, accelerated by a bounding box tree.
struct PointInPolygon {
  explicit PointInPolygon(const Shape& shape) : shape(shape), elements(shape.boxes()) {}

  bool contains(Vec2 point) const;

  const Shape& shape;
  BoxTree elements;
};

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
