#pragma once

#include "solver/model/model.h"

namespace sgbem {

/// Returns whether one of the element's tags appears in a row of Contacts or Bonds.
bool is_paired_by_tag(const Mesh& mesh, const std::vector<Pair>& pairs, int element);

/// Fills each pair's `sides` and `pieces` from the model's mesh, and appends the pairs that FindContacts detects.
/// Throws if two rows pair the same edges.
void assign_pair_elements(Model& model);

/// Reads the tables Contacts and Bonds into pairs, and applies BondStrengths and ComplianceExponents to them.
std::vector<Pair> read_pairs(const std::vector<std::string>& tags, const Setup& setup);

/// Appends a pair with a perfect (rigid, unbreakable) bond between two tags, and returns it.
Pair& add_bond(const Setup& setup, std::array<int, 2> tags, std::vector<Pair>& pairs);

/// Appends the perfect bond on a generated tag, which lies between the bodies with these numbers.
void add_material_bond(const Setup& setup, int tag, std::pair<int, int> numbers, std::vector<Pair>& pairs);

/// Returns the contact pairs that FindContacts detects, sorted by body numbers. The pairs from the tables must already
/// have their elements (see `assign_pair_elements`). Each element is paired only with the closest elements of other
/// bodies that face it, however distant, so the number of pairs grows linearly with the number of bodies. Many never
/// close.
std::vector<Pair> detect_pairs(const Model& model);

/// Orients each open line so that its normal faces the edges it is paired with. A line with partners on both sides gets
/// a reversed copy as a second face. `model.mesh` must be the mesh of `outline`. Returns whether `outline` changed.
bool orient_open_lines(Outline& outline, const Model& model);

}  // namespace sgbem
