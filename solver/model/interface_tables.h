#pragma once

#include "solver/model/model.h"

namespace sgbem {

/// The rows of Contacts and of Bonds, with their rows of BondStrengths and ComplianceExponents.
std::vector<Pair> read_pairs(const std::vector<std::string>& tags, const Setup& setup);

/// Adds a perfect bond between two tags, as the next pair.
Pair& add_bond(const Setup& setup, std::array<int, 2> tags, std::vector<Pair>& pairs);

}  // namespace sgbem
