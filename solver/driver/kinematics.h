#pragma once

#include "solver/driver/adapt/adaptive_loop.h"

namespace sgbem {

/// Solves a model with the sliding that it asks for. `Automatic` is small sliding, unless that shows the motion not to
/// be small, or finds nothing to pair or to hold a body where large sliding does.
AcceptedRun solve_with_sliding(Model model, const std::function<AcceptedRun(Model)>& solve);

}  // namespace sgbem
