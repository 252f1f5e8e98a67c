#pragma once

#include <cstdint>
#include <limits>
#include <optional>
#include <string>
#include <vector>

#include "solver/base/vec2.h"

namespace sgbem {

/// The tag of untagged edges.
inline const std::string no_tag = "-1";

/// The raw input geometry. Cells may have any order and orientation, and points may be duplicated.
struct Drawing {
  struct Cell {
    std::vector<int> points;
    std::string tag = no_tag;
    std::optional<int> body;
    bool shared = false;  ///< whether the line is an interface between two surfaces, which may later be merged
    std::vector<std::string> other_tags;
    int face = 0;                         ///< on a solid: the number of the CAD face, or 0 if that is unknown
    std::vector<std::string> body_names;  ///< on a solid: the tags of the volume cell behind it

    bool operator==(const Cell&) const = default;
  };

  std::vector<Vec2> points;
  std::vector<double> heights;                                ///< z of each point, or empty for 0
  std::vector<Cell> lines;                                    ///< polylines
  std::vector<Cell> surfaces;                                 ///< polygons
  double precision = std::numeric_limits<double>::epsilon();  ///< relative rounding error of coordinates
  bool from_surfaces = false;                                 ///< whether the lines were traced from surface cells
  std::vector<std::int8_t> corners;  ///< per point: 1 for a corner, -1 for smooth, 0 if unknown; may be empty
  bool signed_tags = false;          ///< whether a tag's sign only gives orientation, as in Gmsh's physical groups
  /// Tetrahedra, pyramids, prisms and bricks: their corners and then any mid-side nodes, in VTK's order.
  std::vector<Cell> volumes;

  std::int8_t corner_mark(int point) const {
    return point < static_cast<int>(corners.size()) ? corners[point] : std::int8_t{0};
  }

  /// Appends a polyline and its points, which are not merged with existing points.
  void add_line(const std::vector<Vec2>& line, const std::string& tag, std::optional<int> body = {}) {
    Cell cell{{}, tag, body};
    for (const Vec2& point : line) {
      cell.points.push_back(static_cast<int>(points.size()));
      points.push_back(point);
    }
    lines.push_back(cell);
  }

  bool operator==(const Drawing&) const = default;
};

}  // namespace sgbem
