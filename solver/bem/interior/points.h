#pragma once

#include <vector>

#include "solver/bem/shape.h"
#include "solver/geometry/box_tree.h"

namespace sgbem {

/// Points inside a body that are as dense as its boundary nearby. They stay most of an element's length away from each
/// element, where the elements' steps and kinks no longer show in the stress.
std::vector<Vec2> interior_points(const Shape& shape);

/// The shape with such points along its axis too, after its own.
Shape with_axis_points(const Shape& shape);

/// Tells quickly what lies inside a shape.
struct Region {
  explicit Region(const Shape& shape) : shape(shape), elements(shape.boxes()) {}

  bool contains(Vec2 point) const;

  const Shape& shape;
  BoxTree elements;
};

}  // namespace sgbem
