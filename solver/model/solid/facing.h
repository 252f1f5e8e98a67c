#pragma once

#include "solver/geometry/solid/search.h"

namespace sgbem::solid {

/// Surfaces are paired point by point where their normals are opposite to within this angle, in radians. Beyond it,
/// only an edge or a corner can touch in small sliding.
constexpr double max_normal_mismatch = 0.5;

/// The thickness of the bodies under their elements, computed on demand.
class Depths {
 public:
  explicit Depths(const Mesh& mesh) : mesh_(mesh), depths_(mesh.elements.size(), -1) {
    for (int b = 0; b < count(mesh.bodies); ++b) bodies.emplace_back(mesh, mesh.elements_of(b));
  }

  /// Infinite on an open surface.
  double under(int element) {
    const int body = mesh_.elements[element].body;
    if (depths_[element] < 0)
      depths_[element] = mesh_.bodies[body].closed ? bodies[body].depth({element, reference_centre}) : infinity;
    return depths_[element];
  }

  /// Returns whether a gap between two elements is so negative that each lies beyond the other's far side.
  bool is_behind(int first, int second, double gap) {
    return gap < -mesh_.tolerance && -2 * gap > std::min(under(first), under(second));
  }

  std::vector<SurfaceSearch> bodies;

 private:
  const Mesh& mesh_;
  std::vector<double> depths_;
};

}  // namespace sgbem::solid
