#pragma once

#include "solver/base/sparse.h"

namespace sgbem {

/// The rows of a sparse matrix of nodal forces that belong to one body, without those that are empty.
struct Spread {
  /// The body has `size` rows from `first` on.
  Spread(const Sparse& nodal_forces, Eigen::Index first, Eigen::Index size);

  std::vector<int> components;  ///< of the body's vectors
  Sparse forces;                ///< with a row for each of those
};

}  // namespace sgbem
