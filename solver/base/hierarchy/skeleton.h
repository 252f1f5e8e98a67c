#pragma once

#include <vector>

#include "solver/base/dense.h"

namespace sgbem {

/// An interpolative decomposition: a subset of a matrix's rows, the skeleton, that approximately spans the others.
///
/// See H. Cheng, Z. Gimbutas, P. G. Martinsson and V. Rokhlin, On the compression of low rank matrices, SIAM Journal on
/// Scientific Computing 26 (2005) 1389-1404.
struct Skeleton {
  /// `tolerance` is an approximate bound on the Euclidean norm of the error of each row.
  Skeleton(const ConstMatrixView& matrix, double tolerance);

  int rank = 0;
  std::vector<int> order;  ///< a permutation of all rows, starting with the `rank` rows that span the others
  Matrix interpolation;    ///< column j: row order[rank + j] as a combination of the spanning rows, weights O(1)
};

}  // namespace sgbem
