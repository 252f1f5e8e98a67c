#pragma once

#include "solver/model/meshing/plan.h"

namespace sgbem {

/// No element is shorter than this fraction of its body. Below it, rounding shows in the boundary integrals.
constexpr double shortest_element = 3e-8;

/// The elements of a plan's mesh, track by track. They also follow the curves: none turns far, or skips a notch.
std::vector<Stretch> divide(const Geometry& geometry, MeshPlan plan);

Meshing make_mesh(const Geometry& geometry, std::vector<Stretch> elements);

}  // namespace sgbem
