#pragma once

#include "solver/geometry/outline/mesh.h"

namespace sgbem {

/// Returns the distance through the body along the inward normal from an element's midpoint; infinity for an open line.
double thickness(const Mesh& mesh, int element);

struct FarSide {
  int element = -1;
  double thickness = infinity;
};

/// Returns, for every element, the `thickness` and the element that the inward normal hits.
std::vector<FarSide> far_sides(const Mesh& mesh);

/// Returns whether a point at `depth` behind an element is on the far side of the body, and so is not a penetration.
bool is_beyond_body(const Mesh& mesh, int element, double depth);

/// Answers repeated `is_beyond_body` queries. After a number of them, it computes and caches all thicknesses at once.
class ThicknessCache {
 public:
  explicit ThicknessCache(const Mesh& mesh) : mesh_(mesh) {}

  bool is_beyond_body(int element, double depth);

 private:
  const Mesh& mesh_;
  int queries_ = 0;
  std::vector<FarSide> all_;
};

}  // namespace sgbem
