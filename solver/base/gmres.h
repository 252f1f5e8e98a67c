#pragma once

#include <functional>
#include <optional>

#include "solver/base/dense.h"

namespace sgbem {

/// Solves A x = b by the generalised minimal residual method of Saad and Schultz, without restarts. Returns nothing
/// unless the residual falls to `tolerance` times that of x = 0 within `max_iterations` products with A.
std::optional<Vector> gmres(const std::function<Vector(const Vector&)>& product, const Vector& b, double tolerance,
                            int max_iterations);

}  // namespace sgbem
