#pragma once

#include "solver/base/sparse.h"

namespace sgbem {

/// A sparse matrix of nodal forces, restricted to the nonempty rows that belong to one body.
struct RestrictedForces {
  /// The body's rows in `nodal_forces` are [first, first + size).
  RestrictedForces(const Sparse& nodal_forces, Eigen::Index first, Eigen::Index size);

  std::vector<int> components;  ///< the index of each retained row in the body's own nodal vector
  Sparse forces;                ///< the retained rows, in the order of `components`
};

}  // namespace sgbem
