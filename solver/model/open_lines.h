#pragma once

#include "solver/model/model.h"

namespace sgbem {

/// Orients each open line so that its normal faces the edges it is paired with. A line with partners on both sides gets
/// a reversed copy as a second face. `model.mesh` must be the mesh of `outline`. Returns whether `outline` changed.
bool orient_open_lines(Outline& outline, const Model& model);

}  // namespace sgbem
