#pragma once

#include "solver/base/hierarchy/hss_matrix.h"

namespace sgbem {

/// Builds an HSS matrix from the products of A with a few hundred random vectors, regardless of the order of A.
///
/// `times` returns A X, and is called concurrently. `scales` gives, for each row, the magnitude of the entries near the
/// diagonal, to which `tolerance` is relative. See J. Levitt and P. G. Martinsson, Linear-complexity black-box
/// randomized compression of rank-structured matrices, SIAM Journal on Scientific Computing 46 (2024) A1747-A1763.
void compress_from_products(const std::function<Matrix(const Matrix&)>& times, const Vector& scales, double tolerance,
                            HssMatrix& matrix);

}  // namespace sgbem
