#pragma once

#include "solver/base/dense.h"
#include "solver/bem/shape.h"

namespace sgbem {

/// The translations and the turn of a plane body, in three columns with entries of about 1.
Matrix rigid_motions(const Shape& shape);

/// The combination of `motions` that best fits each column of `displacement` in the given rows.
///
/// It takes no force. But compression would give it some, which matters where a body moves far more than it deforms. So
/// it is taken out first.
Matrix rigid_part(const Matrix& motions, const std::vector<int>& rows, const ConstMatrixView& displacement);

}  // namespace sgbem
