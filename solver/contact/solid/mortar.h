#pragma once

#include "solver/contact/solid/pairing.h"
#include "solver/model/solid/facing.h"

namespace sgbem::solid {

/// The part of a contact pair between two smooth regions.
struct Patch {
  int pair = 0;
  int side = 0;                       ///< of the pair, which is the non-mortar one
  std::vector<ElementPair> elements;  ///< the non-mortar element first, in ascending order
  double own_share = 0;               ///< the weight of the non-mortar side's normal in the common normal
  bool bridges_gap = false;           ///< whether a common rotation of both sides must cause no slip across the gap
};

/// Adds the mortar nodes of a patch. Their multipliers are the hat functions on the sub-triangles, which are never
/// negative; see M. A. Puso, T. A. Laursen and J. Solberg, Computer Methods in Applied Mechanics and Engineering 197
/// (2008) 555-566.
void add_mortar_nodes(const Mesh& mesh, const Patch& patch, Depths& depths, PairingEntries& entries);

/// Adds a node-to-surface constraint wherever an edge or a corner of a pair would touch the other side before its
/// faces.
void add_tip_nodes(const Model& model, int pair, Depths& depths, PairingEntries& entries);

}  // namespace sgbem::solid
