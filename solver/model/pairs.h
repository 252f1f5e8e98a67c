#pragma once

#include "solver/model/model.h"

namespace sgbem {

/// Whether a row of Contacts or of Bonds names one of the element's tags.
bool is_in_a_row(const Mesh& mesh, const std::vector<Pair>& pairs, int element);

/// Gives the pairs their elements on the model's mesh, and adds the pairs of FindContacts. Throws if two rows pair the
/// same edges.
void place_pairs(Model& model);

}  // namespace sgbem
