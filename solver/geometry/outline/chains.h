#pragma once

#include "solver/geometry/outline/mesh.h"

// Where edges end, and which elements follow each other.
namespace sgbem {

/// Whether the tags change at the node, or an open line ends there.
bool is_tag_end(const Mesh& mesh, const Mesh::Node& node);

/// Whether an edge ends at the node as far as contact goes, whatever the corner angle is.
bool is_sharp(const Mesh::Node& node);

/// The two ends of an element, each moved on along the smooth edge until they are a length apart.
std::array<int, 2> nodes_around(const Mesh& mesh, int element, double length);

/// Splits elements into connected chains, each in order, and if asked at sharp corners too.
std::vector<std::vector<int>> chains(const Mesh& mesh, const std::vector<int>& elements, bool end_at_corners);

}  // namespace sgbem
