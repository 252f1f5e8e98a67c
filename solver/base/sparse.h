#pragma once

#include <Eigen/SparseCore>

#include "solver/base/dense.h"
#include "solver/base/entries.h"

namespace sgbem {

using Sparse = Eigen::SparseMatrix<double>;

/// Entries in one place add up.
Sparse to_sparse(const Entries& entries, Eigen::Index rows, Eigen::Index columns);

}  // namespace sgbem
