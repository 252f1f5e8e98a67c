#pragma once

#include "solver/model/meshing/plan.h"
#include "solver/model/model.h"

namespace sgbem {

/// Plans the coarse initial mesh of the adaptive loop, with nodes at the gap minima of each pair. Ignores `model.mesh`.
MeshPlan initial_plan(const Geometry& geometry, Model model);

}  // namespace sgbem
