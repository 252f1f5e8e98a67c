#pragma once

#include <Eigen/SparseCore>

#include "solver/base/dense.h"
#include "solver/base/entries.h"

namespace sgbem {

using Sparse = Eigen::SparseMatrix<double>;

/// Assembles a sparse matrix from triplets. Entries with the same row and column are summed.
Sparse to_sparse(const Entries& entries, Eigen::Index rows, Eigen::Index columns);

}  // namespace sgbem
