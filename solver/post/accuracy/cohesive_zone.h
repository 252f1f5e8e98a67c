#pragma once

#include "solver/post/results/solution_history.h"

namespace sgbem {

/// What the steps show of a bond's cohesive zone. A node's *progress* is its separation over the bond's reach: 0
/// without load, and 1 when it is broken. The zone is about as long wherever it goes, so the steepest slope that any
/// step shows holds for its whole path.
struct CohesiveZone {
  double slope = 0;               ///< of the progress along the bond
  double brittleness = 0;         ///< the progress at which damage starts
  std::vector<ContactNode> path;  ///< the nodes that are damaged, or might be on a finer mesh

  /// The relative error of the forces on elements of that size, and the inverse.
  double error_with(double size) const;
  double size_for(double error) const;
};

/// Its path is empty if the pair is no bond that can break.
CohesiveZone cohesive_zone(const SolutionHistory& solution, int pair);

}  // namespace sgbem
