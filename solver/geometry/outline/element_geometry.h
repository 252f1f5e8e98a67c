#pragma once

#include "solver/geometry/outline/mesh.h"
#include "solver/geometry/span.h"

namespace sgbem {

/// Returns the curve segment that an element represents.
inline Span span_of(const Mesh& mesh, int element) {
  return {mesh.end(element, 0), mesh.end(element, 1), mesh.elements[element].tilts};
}

/// Returns the uncertainty, in radians, of the direction of a drawn segment of this length.
inline double direction_uncertainty(const Mesh& mesh, double length) {
  constexpr double drafting_error = 1e-6;  // drawings carry six or seven digits, even if they are stored with sixteen
  return std::max(drafting_error, 2 * mesh.rounding / length);
}

/// Appends an element between two nodes and updates their connectivity. The tags are copied from `tagged`.
void add_element(Mesh& mesh, std::array<int, 2> nodes, const Mesh::Element& tagged, std::array<double, 2> tilts);

/// Returns the outward normal at a node: the mean of both sides at a corner, and along the slit at the tip of a slit.
Vec2 node_normal(const Mesh& mesh, const Mesh::Node& node);

}  // namespace sgbem
