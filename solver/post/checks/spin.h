#pragma once

#include <functional>

#include "solver/base/placement.h"
#include "solver/model/model.h"
#include "solver/post/checks/findings.h"

namespace sgbem {

/// Returns the relative change of a plane body's centrifugal load under `displacement`, which the model neglects by
/// using the reference position. Returns 0 for a body without that load, and for an axisymmetric one.
double spin_error(const Model& model, int body, const std::function<Vec2(int node)>& displacement);

/// Throws if the rigid motions move a body so far that its centrifugal load is wrong by more than 2%.
void require_spin_in_place(const Model& model, const std::vector<Placement>& placements, double time);

}  // namespace sgbem
