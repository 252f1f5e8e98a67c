#pragma once

#include <map>
#include "solver/analysis/large_sliding/large_sliding_state.h"
#include "solver/contact/pairing/bond_pairing.h"

namespace sgbem {

/// The bonds of a run in large sliding. A node that holds keeps the points that it was glued to, and only turns with
/// them. Once it is broken, its place is paired anew at every step, as any contact is. So is a bond that slides.
class MovingBonds {
 public:
  /// Throws if the edges of a bond do not face each other.
  explicit MovingBonds(const Structure& structure);

  /// The nodes that hold, with those of the `moving` pairing that lie on no glue. `old` is the step before.
  Pairing with(Pairing moving, const Mesh& moved, const ContactState& old, const Vector& damage) const;

  /// By pair: the gap across which a bond that slides takes hold of new nodes, or 0. Such a node has no damage of its
  /// own, so a bond that can break takes none.
  std::vector<double> grasps(const ContactState& old) const;

  /// Whether a node of such a pairing keeps its points.
  bool is_fixed(const ContactNode& node) const { return node.bond >= 0 && !model_.has_sliding_bond(node.pair); }
  /// See `bonded_ends`. These are the ends that need no pairing.
  std::vector<bool> fixed_ends(const Vector& damage) const;

  /// What must be added to a drawn node's jump D' x, so that it is the gap between the curves.
  double sag(int node) const { return sags_[node]; }

  const Pairing drawn;
  std::vector<double> fills;  ///< by end of an element, the gap that the glue fills; empty without bonds

 private:
  int sliding_bond_of(const ContactNode& node, const Vector& damage, double grasp) const;

  const Model& model_;
  std::map<std::pair<int, int>, int> sliding_;  ///< by pair and node of the mesh, the drawn node of a bond that slides
  std::vector<double> sags_;
  std::vector<double> reaches_;  ///< by pair: the grasp of a bond that is not stretched
};

}  // namespace sgbem
