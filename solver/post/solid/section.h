#pragma once

#include "solver/geometry/solid/search.h"

namespace sgbem::solid {

/// Triangles that fill the cut of a plane through a body. Their sizes follow those of the nearby elements.
struct Section {
  /// A plane that contains a face of the body gives that face. `normal` is a unit vector.
  Section(const Mesh& mesh, int body, const SurfaceSearch& search, Vec3 origin, Vec3 normal);

  std::vector<Vec3> points;
  std::vector<SurfaceSearch::Hit> feet;  ///< by point: its `signed_closest`
  std::vector<std::array<int, 3>> triangles;
};

}  // namespace sgbem::solid
