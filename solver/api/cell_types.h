#pragma once

#include <array>
#include <optional>
#include <vector>

#include "solver/base/vec2.h"

namespace sgbem {

/// A cell of one of VTK's types, as a polyline or a polygon through its points.
struct CellOutline {
  enum class Kind { unknown, line, surface } kind = Kind::unknown;
  std::vector<int> order;                         ///< indices into the cell's list of points
  int corners = std::numeric_limits<int>::max();  ///< points from this index on are inner nodes of a curved edge
};

/// `points` are the cell's, in its own order. `degrees` are its two polynomial degrees, if the data set gives them. The
/// kind is unknown if the type or the number of points makes no outline.
CellOutline outline_of_cell(int type, const std::vector<Vec2>& points, std::optional<std::array<int, 2>> degrees);

}  // namespace sgbem
