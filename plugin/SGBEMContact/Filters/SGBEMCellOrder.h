#pragma once

#include <array>
#include <optional>
#include <vector>

#include "solver/base/vec2.h"

namespace sgbem::plugin {

/// A VTK cell as a polyline or a polygon through its points.
struct CellOutline {
  enum class Kind { Unknown, Line, Surface } Shape = Kind::Unknown;
  std::vector<int> Order;                         ///< places in the cell's list of points
  int Corners = std::numeric_limits<int>::max();  ///< places from this one on are inner points of a curved edge
};

/// `points` are the cell's, in its own order, and `degrees` its two if the data set gives them. The result is unknown
/// for a type or a number of points that makes no outline.
CellOutline OutlineOfCell(int type, const std::vector<Vec2>& points, std::optional<std::array<int, 2>> degrees);

}  // namespace sgbem::plugin
