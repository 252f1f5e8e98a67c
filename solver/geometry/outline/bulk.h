#pragma once

#include "solver/geometry/outline/mesh.h"

namespace sgbem {

/// A piece of a section, as far as loads that are linear in the place can tell.
struct Bulk {
  double area = 0;
  Vec2 centroid;  ///< relative to the mesh's origin

  /// By Pappus's rule.
  double volume(const Mesh& mesh) const { return mesh.circumference_at(centroid) * area; }
};

/// The sliver between an element's arc and its chord. Its area is negative where the chord adds material.
Bulk sliver_of(const Mesh& mesh, int element);

/// A closed body, within its curves.
Bulk bulk_of(const Mesh& mesh, int body);

}  // namespace sgbem
