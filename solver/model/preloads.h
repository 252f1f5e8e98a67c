#pragma once

#include "solver/model/model.h"

namespace sgbem {

/// Reads the table Preloads, and adds an offset to the model's conditions for each row. Until a run finds the offsets,
/// each is a ramp in the time of its force, by which the steps are planned.
void read_preloads(Model& model);

/// Returns the model with preload offsets that no other copy of it shares.
Model with_own_offsets(Model model);

}  // namespace sgbem
