#pragma once

#include "solver/adapt/rounds.h"

namespace sgbem {

/// Solves a model with the sliding that it asks for. `Automatic` is small sliding, unless that shows the motion not to
/// be small, or finds nothing to pair or to hold a body where large sliding does.
Answer solve_with_sliding(Model model, const std::function<Answer(Model)>& solve);

}  // namespace sgbem
