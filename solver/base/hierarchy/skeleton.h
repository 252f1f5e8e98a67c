#pragma once

#include <vector>

#include "solver/base/dense.h"

namespace sgbem {

/// A few rows of a matrix A, of which all the others are combinations.
///
/// This is the interpolative decomposition of H. Cheng, Z. Gimbutas, P. G. Martinsson and V. Rokhlin, On the
/// compression of low rank matrices, SIAM Journal on Scientific Computing 26 (2005) 1389-1404.
struct Skeleton {
  /// No row is off by much more than `tolerance`, in its length.
  Skeleton(const ConstMatrixView& matrix, double tolerance);

  int rank = 0;
  std::vector<int> order;  ///< of all rows, with the skeleton's first
  Matrix combinations;     ///< with a column for each of the others, and entries of about 1 at most
};

}  // namespace sgbem
