#pragma once

#include <vector>

#include "solver/bem/shape.h"

namespace sgbem {

/// Points inside a body that are as dense as its boundary nearby. They stay most of an element's length away from each
/// element, where the elements' steps and kinks no longer show in the stress.
std::vector<Vec2> interior_points(const Shape& shape);

/// The shape with such points along its axis too, after its own.
Shape with_axis_points(const Shape& shape);

bool contains(const Shape& shape, Vec2 point);

}  // namespace sgbem
