#pragma once

#include "solver/model/model.h"

namespace sgbem {

/// Reads the tables Contacts and Bonds into pairs, and applies BondStrengths and ComplianceExponents to them.
std::vector<Pair> read_pairs(const std::vector<std::string>& tags, const Setup& setup);

/// Appends a pair with a perfect (rigid, unbreakable) bond between two tags, and returns it.
Pair& add_bond(const Setup& setup, std::array<int, 2> tags, std::vector<Pair>& pairs);

}  // namespace sgbem
