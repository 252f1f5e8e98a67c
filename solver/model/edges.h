#pragma once

#include "solver/geometry/outline/mesh.h"
#include "solver/model/setup.h"

// Selection of an edge by a nearby point. An edge ends at corners, changes of tag and line-curve junctions.
namespace sgbem {

struct EdgeHit {
  std::vector<int> elements;  ///< all elements of the edge, in order along it
  int element = 0;            ///< the element closest to the point
  double xi = 0;              ///< the local coordinate of the closest point on `element`
  bool ambiguous = false;     ///< whether the point lies on the edges of several bodies, within the mesh tolerance
};

/// Returns the edge closest to a position. Of two coincident edges, the one whose body contains the position wins.
EdgeHit closest_edge(const Mesh& mesh, Vec2 position);

/// For each row of the table EdgeNames, adds the row's name as a tag to the edge closest to the row's point.
void name_edges(Outline& outline, const Setup& setup);

}  // namespace sgbem
