#pragma once

#include <string>
#include <vector>

namespace sgbem {

/// A table with a row for time 0 and for each accepted step, except steps inserted only to resolve the loads.
struct History {
  std::vector<std::string> names;
  std::vector<std::vector<double>> columns;

  /// Throws if there is no such column.
  const std::vector<double>& operator[](const std::string& name) const;
};

}  // namespace sgbem
