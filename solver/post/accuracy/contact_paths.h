#pragma once

#include "solver/post/results/solution_history.h"

namespace sgbem {

/// The parts of the boundary over which contacts travel in large sliding. They need a uniform mesh, whereas a
/// stationary contact needs one graded toward the ends of its contact and stick zones.
struct ContactPaths {
  explicit ContactPaths(const SolutionHistory& solution);

  std::vector<bool> travels;  ///< per pair: whether its contact travels
  std::vector<bool> on_path;  ///< per element: whether a contact passes over it
};

/// Returns the elements of both sides that the given contact nodes load. `nodes` must be sorted.
std::vector<int> elements_under(const Pairing& pairing, const std::vector<int>& nodes);

}  // namespace sgbem
