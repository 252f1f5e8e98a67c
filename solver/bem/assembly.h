#pragma once

#include "solver/bem/operators.h"

// The two formulations. Each fills the three matrices of `Operators`.
namespace sgbem {

/// `room` has space for a fourth.
void assemble_plane(const Shape& shape, const Material& material, const Operators& operators, double* room);

void assemble_revolved(const Shape& shape, const Material& material, const Operators& operators,
                       const Reporter& report);

}  // namespace sgbem
