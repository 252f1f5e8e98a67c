#pragma once

#include "solver/model/model.h"

namespace sgbem {

/// Returns whether one of the element's tags appears in a row of Contacts or Bonds.
bool is_paired_by_tag(const Mesh& mesh, const std::vector<Pair>& pairs, int element);

/// Fills each pair's `sides` and `pieces` from the model's mesh, and appends the pairs that FindContacts detects.
/// Throws if two rows pair the same edges.
void assign_pair_elements(Model& model);

}  // namespace sgbem
