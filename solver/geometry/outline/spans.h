#pragma once

#include "solver/geometry/outline/mesh.h"
#include "solver/geometry/span.h"

namespace sgbem {

/// The piece of the curve that an element stands for.
inline Span span_of(const Mesh& mesh, int element) {
  return {mesh.end(element, 0), mesh.end(element, 1), mesh.elements[element].tilts};
}

/// Adds an element between two nodes, and links them to it. It gets the tags of `tagged`.
void add_element(Mesh& mesh, std::array<int, 2> nodes, const Mesh::Element& tagged, std::array<double, 2> tilts);

/// The curve's normal. At a corner it is the mean of the two faces', and at the tip of a slit it points along the slit.
Vec2 node_normal(const Mesh& mesh, const Mesh::Node& node);

}  // namespace sgbem
