#pragma once

#include "solver/model/conditions.h"

namespace sgbem {

/// Reads the table Preloads, and adds an offset to the conditions for each row. Until a run finds the offsets, each is
/// a ramp in the time of its force, by which the steps are planned.
std::vector<Preload> read_preloads(const Setup& setup, const ContactTags& tags, std::vector<Condition>& conditions);

/// Returns the model with preload offsets that no other copy of it shares.
Model with_own_offsets(Model model);

}  // namespace sgbem
