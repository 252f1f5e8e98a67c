#pragma once

#include "solver/geometry/outline/mesh.h"
#include "solver/model/setup.h"

// Edges as users point at them. An edge runs between corners, ends of tags, and junctions of a line with a curve.
namespace sgbem {

struct EdgeHit {
  std::vector<int> elements;  ///< in order along the edge
  int element = 0;            ///< the nearest
  double xi = 0;
  bool ambiguous = false;  ///< whether the point lies right on two edges
};

/// The edge nearest to a position. Of two edges that coincide, it is the one whose body contains the position.
EdgeHit edge_near(const Mesh& mesh, Vec2 position);

/// Adds the tags of EdgeNames to the outline.
void name_edges(Outline& outline, const Setup& setup);

}  // namespace sgbem
