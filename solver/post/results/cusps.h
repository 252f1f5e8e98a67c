#pragma once

#include "solver/post/results/solution_history.h"

namespace sgbem {

/// The nodes that a recovery uses: the first beyond the end of a zone, and the last four before it.
constexpr int cusp_stencil_size = 5;

/// Whether viscosity or wear makes the stress singular at the ends of the contact zones, however weakly.
bool has_singular_ends(const Model& model);

/// With a tolerance, gives the first node beyond each end of a contact or stick zone the surface stress of that end.
/// `stresses` has a column for each of `steps`.
///
/// The stress has a cusp there, of the shape sqrt(distance). Its nodal maximum is a fifth too low even with 50 elements
/// in the contact. But the sum of the surface stress and the pressure is smooth inside the zone, and so can be
/// extrapolated to the end. See D. A. Hills and D. Nowell, Mechanics of Fretting Fatigue (1994), chapter 4.
void recover_cusps(const SolutionHistory& solution, const std::vector<int>& steps, SurfaceStresses& stresses);

}  // namespace sgbem
