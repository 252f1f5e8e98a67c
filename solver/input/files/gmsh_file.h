#pragma once

#include <map>
#include <string>
#include <vector>

#include "solver/base/vec2.h"

namespace sgbem::gmsh {

/// The elements of a .msh file, as specified in the Gmsh manual's chapter "Gmsh file formats".
struct File {
  struct Element {
    int dimension = 1;
    std::int64_t entity = 0;  ///< the number of the geometric curve or surface that contains the element
    int groups = 0;           ///< the index in `group_lists` of the element's list of physical groups
    std::vector<int>
        points;     ///< the nodes in order along a line, around a surface element, or as in a `Drawing`'s volume
    int order = 1;  ///< the polynomial order, which is the number of segments per side
  };

  std::vector<Vec2> points;
  std::vector<double> heights;    ///< the z coordinate of each point
  std::vector<Element> elements;  ///< version 2.2 repeats an element for each of its groups
  std::vector<Element> vertices;  ///< the point elements
  std::vector<std::vector<std::int64_t>> group_lists{std::vector<std::int64_t>()};
  std::map<std::pair<std::int64_t, std::int64_t>, std::string> names;  ///< group names by dimension and number
  bool guessed_code_page = false;
  bool renumbered = false;        ///< whether partitioning has replaced the numbers of the curves and surfaces
  bool is_one_partition = false;  ///< whether the file holds only one of its mesh's partitions
};

/// Parses a file's contents. Throws unless they are a complete file of version 2.2 or 4.1.
File parse(std::string bytes);

/// Undoes partitioning with Mesh.PartitionOldStyleMsh2 = 0, which gives each partition physical groups of its own.
/// `has_parents` is whether the elements already have the numbers of their original entities, as in version 4.1.
void merge_partitions(File& file, bool has_parents);

}  // namespace sgbem::gmsh
