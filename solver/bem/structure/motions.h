#pragma once

#include <vector>

#include "solver/base/sparse.h"
#include "solver/model/supports.h"

namespace sgbem {

/// The rigid motions that the supports leave free, each with displacements of about 1. They are numbered body by body.
struct FreeMotions {
  FreeMotions(const Model& model, const Supports& supports);

  int size() const { return count(body); }

  std::vector<std::vector<Motion>> of_body;
  std::vector<int> first;   ///< by body, the number of its first motion
  std::vector<bool> spins;  ///< by body, whether it is free to turn
  std::vector<int> body;    ///< by motion
  Sparse fields;            ///< nodal displacements by motions
};

}  // namespace sgbem
