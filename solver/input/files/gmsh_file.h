#pragma once

#include <map>
#include <string>
#include <vector>

#include "solver/base/vec2.h"

namespace sgbem::gmsh {

/// The curves and surfaces of a .msh file. The formats are those of the chapter "Gmsh file formats" in its manual.
struct File {
  struct Element {
    int dimension = 1;
    std::int64_t entity = 0;  ///< the curve or surface that it is part of
    int groups = 0;           ///< an index into `group_lists`
    std::vector<int> points;  ///< in order along it, or around it
    int order = 1;            ///< the segments that each of its sides has
  };

  std::vector<Vec2> points;
  std::vector<double> heights;
  std::vector<Element> elements;  ///< version 2.2 repeats an element for each of its groups
  std::vector<std::vector<std::int64_t>> group_lists{std::vector<std::int64_t>()};
  std::map<std::pair<std::int64_t, std::int64_t>, std::string> names;  ///< by dimension and group
  bool guessed_code_page = false;
};

/// Throws unless the bytes are a whole file of version 2.2 or 4.1, without volumes.
File parse(std::string bytes);

}  // namespace sgbem::gmsh
