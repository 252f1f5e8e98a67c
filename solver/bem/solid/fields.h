#pragma once

#include "solver/base/sparse.h"
#include "solver/geometry/solid/mesh.h"

// A vector field on nodes or points is stored as x, y and z of each in turn.
namespace sgbem::solid {

template <typename Field>
Vec3 vector_at(const Field& field, int item) {
  return {field[3 * item], field[3 * item + 1], field[3 * item + 2]};
}

template <typename Field>
void add_at(Field&& field, int item, Vec3 value) {
  for (int axis = 0; axis < 3; ++axis) field[3 * item + axis] += value[axis];
}

inline void add_entries(Entries& entries, int item, int column, Vec3 value) {
  for (int axis = 0; axis < 3; ++axis) {
    if (value[axis] != 0) entries.push_back({3 * item + axis, column, value[axis]});
  }
}

/// Returns a field on one element, given its nodes or its points.
template <typename Field>
Triangle on_element(const Field& field, const std::array<int, 6>& items) {
  std::array<Vec3, 6> values;
  for (int k = 0; k < 6; ++k) values[k] = vector_at(field, items[k]);
  return Triangle(values);
}

/// Returns the infinitesimal rotation of a displacement on an element. Its part that tilts the normal assumes no shear
/// between the surface and its normal.
inline Vec3 surface_rotation(const Triangle& shape, const Triangle& displacement, Vec2 at) {
  const std::array<Vec3, 2> duals = dual_basis(shape.tangents(at));
  const std::array<Vec3, 2> slopes = displacement.tangents(at);
  const Vec3 curl = cross(duals[0], slopes[0]) + cross(duals[1], slopes[1]);
  const Vec3 normal = unit(shape.area_normal(at));
  return curl - dot(curl, normal) / 2 * normal;
}

}  // namespace sgbem::solid
