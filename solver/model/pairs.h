#pragma once

#include "solver/model/model.h"

namespace sgbem {

/// Returns whether one of the element's tags appears in a row of Contacts or Bonds.
bool is_in_a_row(const Mesh& mesh, const std::vector<Pair>& pairs, int element);

/// Fills each pair's `sides` and `pieces` from the model's mesh, and appends the pairs that FindContacts detects.
/// Throws if two rows pair the same edges.
void place_pairs(Model& model);

}  // namespace sgbem
