#pragma once

#include <optional>
#include <vector>

#include "solver/geometry/outline/mesh.h"

namespace sgbem {

/// The boundary mesh of one body: closed polygons with the material on their left. Element i runs from point i to point
/// next[i]. A member that takes an element or a node takes this local index.
struct Shape {
  std::vector<Vec2> points;
  std::vector<int> next;
  std::optional<double> axis;  ///< the x coordinate of the axis of revolution; empty for a plane body
  double thickness = 1;        ///< the operators are those of a unit thickness

  /// Returns 2 pi r for a body of revolution, and the thickness for a plane body.
  double circumference(Vec2 point) const { return axis ? 2 * pi * std::max(point.x - *axis, 0.0) : thickness; }
  double area(int element) const {
    return norm(along(element)) * circumference(lerp(points[element], points[next[element]], 0.5));
  }
  bool is_on_axis(int element) const { return points[element].x == axis && points[next[element]].x == axis; }

  int size() const { return count(points); }
  Vec2 along(int element) const { return points[next[element]] - points[element]; }  ///< end minus start point
  std::vector<int> previous() const;  ///< the inverse permutation of `next`
  std::vector<Box> boxes() const;     ///< the bounding box of each element
  Vec2 centre() const;                ///< the centroid of the boundary
  double radius() const;              ///< the maximum distance of a point from the centroid; invariant under rotation

  bool operator==(const Shape&) const = default;
};

Shape shape_of(const Mesh& mesh, int body);

/// Returns the shape with the two faces of each slit moved slightly apart. Coincident faces have identical boundary
/// integral equations, which would make the system singular.
Shape with_open_slits(const Shape& shape);

}  // namespace sgbem
