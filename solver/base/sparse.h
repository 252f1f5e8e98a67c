#pragma once

#include <Eigen/SparseCore>

#include "solver/base/dense.h"
#include "solver/base/entries.h"

namespace sgbem {

using Sparse = Eigen::SparseMatrix<double>;

/// Assembles a sparse matrix from triplets. Entries with the same row and column are summed.
Sparse to_sparse(const Entries& entries, Eigen::Index rows, Eigen::Index columns);

/// Adds D' A D to the rows and columns `indices` of `sum`, for a symmetric A.
void add_congruence(const Matrix& a, const Sparse& d, const std::vector<int>& indices, Matrix& sum);

}  // namespace sgbem
