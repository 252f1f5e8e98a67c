#pragma once

#include <vector>

#include "solver/bem/shape.h"
#include "solver/geometry/box_tree.h"

namespace sgbem {

/// Returns interior points whose spacing follows the size of the nearby elements. They keep about 0.7 element lengths
/// from each element, beyond which the traction jumps and displacement kinks at nodes no longer disturb the stress.
std::vector<Vec2> interior_points(const Shape& shape);
/// Returns the shape with its axis elements subdivided at the spacing of `interior_points`. New points come last.
Shape with_axis_points(const Shape& shape);

/// A point-in-polygon test for a shape, accelerated by a bounding box tree.
struct PointInPolygon {
  explicit PointInPolygon(const Shape& shape) : shape(shape), elements(shape.boxes()) {}

  bool contains(Vec2 point) const;

  const Shape& shape;
  BoxTree elements;
};

}  // namespace sgbem
