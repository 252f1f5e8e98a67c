#pragma once

#include "solver/geometry/outline/mesh.h"

namespace sgbem {

/// The distance through the body from the middle of an element to its far side. An open line has none.
double thickness(const Mesh& mesh, int element);

struct FarSide {
  int element = -1;
  double thickness = infinity;
};

/// The same for all elements, with the element that is there.
std::vector<FarSide> far_sides(const Mesh& mesh);

/// Whether what lies `depth` behind an element is on the far side of its body, and so no interference.
bool is_beyond_body(const Mesh& mesh, int element, double depth);

/// The same, for many elements. After the first few it measures them all at once.
class Depths {
 public:
  explicit Depths(const Mesh& mesh) : mesh_(mesh) {}

  bool is_beyond_body(int element, double depth);

 private:
  const Mesh& mesh_;
  int asked_ = 0;
  std::vector<FarSide> all_;
};

}  // namespace sgbem
