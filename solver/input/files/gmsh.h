#pragma once

#include "solver/geometry/outline/drawing.h"

namespace sgbem {

/// The cells of a Gmsh mesh, with diagnostics. A cell's tags are the names and numbers of its physical groups. If no
/// cell of its dimension belongs to a group, its tag is the number of its geometric curve or surface.
struct GmshCells {
  Drawing drawing;
  bool is_solid = false;
  std::string summary;
  std::vector<std::string> warnings;
};

/// Reads a text or binary .msh file of version 2.2 or 4.1. Throws if it is damaged or too large. Of a solid it returns
/// the skin.
GmshCells read_gmsh(std::string bytes);

}  // namespace sgbem
