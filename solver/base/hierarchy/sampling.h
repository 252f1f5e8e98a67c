#pragma once

#include "solver/base/hierarchy/nested_matrix.h"

namespace sgbem {

/// Fills a nested matrix from its products with a few hundred random vectors, however large it is.
///
/// `times` gives those products, and is called from several threads at once. `scales` has the size of an entry near the
/// diagonal for each row, and the result is good to `tolerance` of that. The method is that of J. Levitt and P. G.
/// Martinsson, Linear-complexity black-box randomized compression of rank-structured matrices, SIAM Journal on
/// Scientific Computing 46 (2024) A1747-A1763.
void fill_from_products(const std::function<Matrix(const Matrix&)>& times, const Vector& scales, double tolerance,
                        NestedMatrix& matrix);

}  // namespace sgbem
