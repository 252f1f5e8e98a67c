#pragma once

#include "solver/geometry/outline/mesh.h"

namespace sgbem {

/// A chain of consecutive boundary elements, parametrised by the length s along it.
class ElementPath {
 public:
  struct Point {
    Vec2 position;
    Vec2 normal;
  };

  ElementPath(const Mesh& mesh, std::vector<int> elements);

  double length() const { return starts_.back(); }
  int body() const { return mesh_->elements[elements_[0]].body; }
  Point at(double s) const;
  /// Returns evenly distributed points about `spacing` apart, but no fewer than `min_count`.
  std::vector<Point> evenly_spaced_points(double spacing, int min_count) const;
  /// Returns a polyline that approximates the curved boundary, offset into the body by the distance `inward`.
  std::vector<Vec2> polyline(double inward = 0) const;

 private:
  const Mesh* mesh_;
  std::vector<int> elements_;
  std::vector<double> starts_{0};
};

/// Splits a set of elements into connected paths, sorted by decreasing length.
std::vector<ElementPath> paths_of(const Mesh& mesh, const std::vector<int>& elements);

}  // namespace sgbem
