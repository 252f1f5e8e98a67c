#pragma once

#include "solver/model/meshing/plan.h"

namespace sgbem {

/// The minimum element length, as a fraction of the body's size. Below it, round-off affects the boundary integrals.
constexpr double shortest_element = 3e-8;

/// Subdivides each contour into elements that satisfy the plan, limit the turning angle, and resolve every notch.
std::vector<Stretch> divide(const Geometry& geometry, MeshPlan plan);

Meshing make_mesh(const Geometry& geometry, std::vector<Stretch> elements);

}  // namespace sgbem
