#pragma once

#include "solver/post/results/solution_history.h"

namespace sgbem {

/// The stretches over which contacts travel in large sliding. A tolerance needs an even mesh all along them, where it
/// would else grade toward each end of a zone.
struct Paths {
  explicit Paths(const SolutionHistory& solution);

  std::vector<bool> travels;  ///< by pair
  // By element.
  std::vector<bool> on_path;  ///< whether a contact passes over it
  std::vector<bool> touched;  ///< that, or it is in or beside a passing contact of either side, or a crack
  std::vector<bool> dented;   ///< whether a corner scratches it, with a force that statics alone decides
};

/// The elements of both sides that some contact nodes press on. The nodes are in order.
std::vector<int> elements_under(const Pairing& pairing, const std::vector<int>& nodes);

}  // namespace sgbem
