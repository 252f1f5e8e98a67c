#pragma once

#include <string>
#include <vector>

namespace sgbem {

/// The unparsed cells of an input table, in row-major order.
using Table = std::vector<std::string>;

/// Throws "<name> is <value>, but it must be <rule>." unless `holds` is true and `value` is finite.
void require(bool holds, const std::string& name, double value, const std::string& rule);

}  // namespace sgbem
