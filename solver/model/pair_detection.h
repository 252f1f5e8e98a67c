#pragma once

#include "solver/model/model.h"

namespace sgbem {

/// Returns the contact pairs that FindContacts detects, sorted by body numbers. The pairs from the tables must already
/// have their elements (see `assign_pair_elements`). Each element is paired only with the closest elements of other
/// bodies that face it, however distant, so the number of pairs grows linearly with the number of bodies. Many never
/// close.
std::vector<Pair> detect_pairs(const Model& model);

}  // namespace sgbem
