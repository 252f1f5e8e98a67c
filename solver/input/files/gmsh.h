#pragma once

#include "solver/geometry/outline/drawing.h"

namespace sgbem {

/// What a Gmsh mesh gives. A cell's tags are the names and the numbers of its physical groups. If no cell of its
/// dimension is in a group, its tag is the number of its curve or surface.
struct GmshCells {
  Drawing drawing;
  std::string summary;
  std::vector<std::string> warnings;
};

/// Reads a .msh file of version 2.2 or 4.1, text or binary. Throws if it is damaged, has volumes, or passes the limits.
GmshCells read_gmsh(std::string bytes);

}  // namespace sgbem
