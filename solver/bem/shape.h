#pragma once

#include <optional>
#include <vector>

#include "solver/geometry/outline/mesh.h"

namespace sgbem {

/// The closed loops of one body, with the material on their left. Element i runs from point i to point next[i].
struct Shape {
  std::vector<Vec2> points;
  std::vector<int> next;
  std::optional<double> axis;  ///< its x, for a body of revolution

  /// See `Mesh::circumference`.
  double circumference(Vec2 point) const { return axis ? 2 * pi * std::max(point.x - *axis, 0.0) : 1; }
  double area(int element) const {
    return norm(along(element)) * circumference(lerp(points[element], points[next[element]], 0.5));
  }
  bool is_on_axis(int element) const { return points[element].x == axis && points[next[element]].x == axis; }

  int size() const { return count(points); }
  Vec2 along(int element) const { return points[next[element]] - points[element]; }
  std::vector<int> previous() const;
  std::vector<Box> boxes() const;  ///< by element

  /// The centroid of the boundary.
  Vec2 centre() const;

  /// The largest distance of a point from the centre. It does not change when the body is turned.
  double radius() const;

  bool operator==(const Shape&) const = default;
};

Shape shape_of(const Mesh& mesh, int body);

/// Moves the faces of slits a little apart. Where two faces coincide, the boundary integral equation is the same on
/// both, and so no longer determines them.
Shape with_open_slits(const Shape& shape);

}  // namespace sgbem
