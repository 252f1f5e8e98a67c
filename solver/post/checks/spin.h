#pragma once

#include <functional>

#include "solver/base/placement.h"
#include "solver/model/model.h"
#include "solver/post/checks/findings.h"

namespace sgbem {

/// The load of `spin` is that of a plane body's drawn place. This is the fraction by which a displacement of its nodes
/// would change it. It is 0 for a body without that load, and for one of revolution.
double spin_error(const Model& model, int body, const std::function<Vec2(int node)>& displacement);

/// Throws if the placements make that error too large.
void require_spin_in_place(const Model& model, const std::vector<Placement>& placements, double time);

}  // namespace sgbem
