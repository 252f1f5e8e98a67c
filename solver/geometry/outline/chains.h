#pragma once

#include "solver/geometry/outline/mesh.h"

// Connectivity of boundary elements: the ends of edges, and chains of consecutive elements.
namespace sgbem {

/// Returns whether the two elements at the node have different tags, or the node is the end of an open line.
bool is_tag_end(const Mesh& mesh, const Mesh::Node& node);

/// Returns whether contact treats the node as a sharp corner: the end of an open line, or a corner above a fixed angle.
bool is_sharp(const Mesh::Node& node);

/// Returns the nodes reached by extending an element in each direction, until `length` is covered or at a corner.
std::array<int, 2> nodes_around(const Mesh& mesh, int element, double length);

/// Splits elements into connected chains in boundary order. If `end_at_corners`, chains also end at sharp corners.
std::vector<std::vector<int>> chains(const Mesh& mesh, const std::vector<int>& elements, bool end_at_corners);

}  // namespace sgbem
