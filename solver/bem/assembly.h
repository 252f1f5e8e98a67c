#pragma once

#include "solver/bem/operators.h"

// Assembly for plane and for axisymmetric bodies. Each function fills V, B and W of `Operators`.
namespace sgbem {

/// `scratch` must have space for one more matrix of the same size.
void assemble_plane(const Shape& shape, const Material& material, const Operators& operators, double* scratch);
void assemble_axisymmetric(const Shape& shape, const Material& material, const Operators& operators,
                           const ProgressCallback& report);

}  // namespace sgbem
