#pragma once

#include "solver/post/results/solution_history.h"

namespace sgbem {

/// The resolution of a bond's cohesive zone. A node's *normalised separation* is its separation over the critical one:
/// 0 when unloaded, and 1 when broken. The zone keeps roughly its length as it advances, so the maximum gradient over
/// all steps applies to the whole crack path.
struct CohesiveZone {
  double slope = 0;               ///< the maximum gradient of separation / critical separation along the bond
  double onset_separation = 0;    ///< the separation at which damage starts, over that at which the bond breaks
  std::vector<ContactNode> path;  ///< the nodes that are damaged, or might be on a finer mesh

  /// Returns the relative error of the forces for the given element size.
  double error_with(double size) const;
  /// Whether elements of this size may be longer than the zone, so that they stop the crack.
  bool may_arrest(double size) const;
};

/// Measures how well the mesh resolves a pair's cohesive zone. Lists no nodes unless the pair is a breakable bond.
CohesiveZone cohesive_zone(const SolutionHistory& solution, int pair);

}  // namespace sgbem
