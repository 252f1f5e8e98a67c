#pragma once

#include "solver/driver/adapt/adaptive_loop.h"

namespace sgbem {

/// Calls `solve` with the kinematics that the model requests. `Automatic` tries small sliding first. It switches to
/// large sliding if the motion proves large, or if only large sliding can pair the edges or find an equilibrium.
AcceptedRun solve_with_sliding(Model model, const std::function<AcceptedRun(Model)>& solve);

}  // namespace sgbem
