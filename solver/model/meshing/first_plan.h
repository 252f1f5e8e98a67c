#pragma once

#include "solver/model/meshing/plan.h"
#include "solver/model/model.h"

namespace sgbem {

/// A coarse mesh that a first solve can start from: it has nodes where the sides of each pair are closest. The
/// model's own mesh plays no part.
MeshPlan first_plan(const Geometry& geometry, Model model);

}  // namespace sgbem
