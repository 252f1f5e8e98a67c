#pragma once

#include "solver/base/dense.h"
#include "solver/contact/pairing/pairing.h"

namespace sgbem {

/// Marks the nodes of the bonds that are glued: those whose edges are about as near as the bond's ever come. It leaves
/// out the nodes that face a bond through another layer. Throws if a bond's edges lie far apart.
Pairing glued(const Model& model, Pairing pairing);

/// The widest gap that the glue of a pair fills. Throws as `glued` does.
double glue_reach(const Model& model, const Pairing& pairing, int index);

/// By end of an element, 2 element + end: whether a bond holds it. `damage` is by node of the pairing.
std::vector<bool> glued_ends(const Mesh& mesh, const Pairing& bonds, const Vector& damage);

/// A contact node's place in that.
inline int end_of(const Mesh& mesh, const ContactNode& node) {
  return 2 * node.element + (mesh.elements[node.element].nodes[0] == node.node ? 0 : 1);
}

/// Adds the couple that moves a node's shear force across a distance along its normal, on the opposite side.
void add_couple(const Model& model, int node, double distance, Pairing& pairing);

}  // namespace sgbem
