#pragma once

#include "solver/base/dense.h"
#include "solver/contact/pairing/pairing.h"

namespace sgbem {

/// Sets `ContactNode::bond` on the nodes of bonded pairs whose gap is within `max_bonded_gap`. Removes the nodes that
/// face a bonded surface through another layer. Throws if the edges of a bond are too far apart or overlap too much.
Pairing mark_bonded_nodes(const Model& model, Pairing pairing);

/// Returns the widest initial gap that the bond of pair `index` bridges. Throws as `mark_bonded_nodes` does.
double max_bonded_gap(const Model& model, const Pairing& pairing, int index);

/// Returns whether each element end, indexed 2 element + end, has an unbroken bond. `damage` is per contact node.
std::vector<bool> bonded_ends(const Mesh& mesh, const Pairing& bonds, const Vector& damage);

/// Returns the index, 2 element + end, of the element end at which a contact node lies.
inline int end_index(const Mesh& mesh, const ContactNode& node) {
  return 2 * node.element + (mesh.elements[node.element].nodes[0] == node.node ? 0 : 1);
}

/// Adds a clockwise couple of `arm` times the contact force in `column`, as opposite forces on two mesh nodes.
void add_couple(const Mesh& mesh, std::array<int, 2> nodes, int column, double arm, Pairing& pairing);

/// Adds to the opposite side the couple from offsetting a node's shear force by `distance` along its normal.
void add_couple(const Model& model, int node, double distance, Pairing& pairing);

}  // namespace sgbem
