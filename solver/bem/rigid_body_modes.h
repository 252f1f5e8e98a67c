#pragma once

#include "solver/base/dense.h"
#include "solver/bem/shape.h"

namespace sgbem {

/// Returns the rigid-body modes of a plane body (two translations, one rotation) as columns with entries of order 1.
Matrix rigid_body_modes(const Shape& shape);

/// Returns, for each column of `displacement`, its least-squares fit in `rows` by a combination of `motions`.
///
/// A rigid-body motion causes no force, but the compression error would give it a spurious one, which matters if a body
/// moves far more than it deforms. So callers subtract this part before they apply a compressed operator.
Matrix rigid_body_part(const Matrix& motions, const std::vector<int>& rows, const ConstMatrixView& displacement);

}  // namespace sgbem
