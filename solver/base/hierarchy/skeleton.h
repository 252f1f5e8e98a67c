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
  std::vector<int> order;  ///< a permutation of all rows, with the `rank` skeleton rows first
  Matrix interpolation;    ///< T: column j gives row order[rank + j] in skeleton rows; entries are O(1)
};

}  // namespace sgbem
