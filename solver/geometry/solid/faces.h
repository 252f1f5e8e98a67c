#pragma once

#include "solver/geometry/solid/primitive.h"
#include "solver/geometry/solid/shells.h"

namespace sgbem::solid {

/// A shell divided into smooth faces. A face runs to sharp edges, to the ends of tags and to the borders of CAD faces.
struct Faces {
  Faces(const Shells& shells, const Shell& shell, double corner_angle);

  /// Returns the face beyond an edge of a facet, or -1.
  int beyond(int facet, int edge) const { return twins[facet][edge] < 0 ? -1 : of_facet[twins[facet][edge] / 3]; }

  std::vector<std::array<int, 3>> twins;  ///< see `twin_edges`
  std::vector<int> of_facet;
  std::vector<std::vector<int>> facets;            ///< by face
  std::vector<std::optional<Primitive>> surfaces;  ///< by face; none for a free-form one
};

/// Returns the six nodes of each facet. Where the input has no mid-side node, one is put on the smooth surface.
/// `corner_angle` is in radians.
std::vector<std::array<Vec3, 6>> curved_facets(const Shells& shells, const Shell& shell, const Faces& faces,
                                               double corner_angle);

/// Returns the nodes of a facet as given, with the middles of its chords for those that are missing.
std::array<Vec3, 6> given_nodes(const Shells& shells, const Facet& facet);

}  // namespace sgbem::solid
