#pragma once

#include "solver/geometry/outline/mesh.h"

namespace sgbem {

/// The area and centroid of a plane region, which suffice to integrate a load that is linear in position.
struct AreaProperties {
  double area = 0;
  Vec2 centroid;  ///< relative to the mesh's origin
  int body = 0;

  /// Returns the volume by Pappus's centroid theorem, or the area times the thickness.
  double volume(const Mesh& mesh) const { return mesh.circumference_at(centroid, body) * area; }
};

/// Returns the circular segment between an element's arc and its chord. Its area is negative where the body is concave.
AreaProperties circular_segment(const Mesh& mesh, int element);

/// Returns the area and centroid of a closed body, bounded by its curves rather than by their chords.
AreaProperties area_properties(const Mesh& mesh, int body);

}  // namespace sgbem
