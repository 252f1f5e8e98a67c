#pragma once

#include <string>
#include <vector>

namespace sgbem {

/// A table as users type it: its cells, row after row.
using Table = std::vector<std::string>;

/// Throws "<name> is <value>, but it must be <rule>." unless the value is finite and `holds`.
void require(bool holds, const std::string& name, double value, const std::string& rule);

}  // namespace sgbem
