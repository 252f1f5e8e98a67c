#pragma once

#include "solver/model/meshing/plan.h"
#include "solver/model/model.h"

namespace sgbem {

/// The minimum element length, as a fraction of the body's size. Below it, round-off affects the boundary integrals.
constexpr double min_element_fraction = 3e-8;

/// Subdivides each boundary curve into elements that satisfy the plan, limit the turning angle, and resolve notches.
std::vector<CurveInterval> divide(const Geometry& geometry, MeshPlan plan);

GeneratedMesh make_mesh(const Geometry& geometry, std::vector<CurveInterval> elements);

/// Plans the coarse initial mesh of the adaptive loop, with nodes at the gap minima of each pair. Ignores `model.mesh`.
MeshPlan initial_plan(const Geometry& geometry, Model model);

}  // namespace sgbem
