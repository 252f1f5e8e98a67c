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

  /// Returns whether two places have a negative gap, though they do not both lie in the other's body. A key's underside
  /// and the shaft's surface beside the keyway are such.
  bool is_false_overlap(const Location& first, const Location& second, double gap) {
    const auto is_outside = [&](const Location& place, const Location& other) {
      const int body = mesh_.elements[other.element].body;
      const Vec3 position = mesh_.position({place.element, lerp(place.at, reference_centre, inset)});
      return mesh_.bodies[body].closed && bodies[body].signed_closest(position).distance > -mesh_.tolerance;
    };
    const double sags = mesh_.elements[first.element].shape.sag() + mesh_.elements[second.element].shape.sag();
    return is_behind(first.element, second.element, gap) ||
           (-gap > sags + mesh_.tolerance / inset && (is_outside(first, second) || is_outside(second, first)));
  }

  std::vector<SurfaceSearch> bodies;

 private:
  static constexpr double inset = 1e-3;  ///< a place is moved by this fraction into its element, off any flush face

  const Mesh& mesh_;
  std::vector<double> depths_;
};

}  // namespace sgbem::solid
