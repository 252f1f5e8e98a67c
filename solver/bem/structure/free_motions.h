#pragma once

#include <vector>

#include "solver/base/sparse.h"
#include "solver/model/supports.h"

namespace sgbem {

/// The rigid-body motions that the supports leave free, scaled to displacements of order 1 and numbered body by body.
struct FreeMotions {
  FreeMotions(const Model& model, const Supports& supports);

  int size() const { return count(body); }

  std::vector<std::vector<Motion>> of_body;
  std::vector<int> first;   ///< for each body, the index of its first motion
  std::vector<bool> spins;  ///< for each body, whether it is free to rotate
  std::vector<int> body;    ///< for each motion, the body that it moves
  Sparse fields;            ///< column k: the nodal displacements of motion k
};

}  // namespace sgbem
