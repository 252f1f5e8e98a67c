#pragma once

#include <map>
#include "solver/analysis/large_sliding/large_sliding_state.h"
#include "solver/contact/pairing/bond_pairing.h"

namespace sgbem {

/// The bonds in large sliding. An intact node stays tied to its original material points, and only its directions
/// rotate with them. A broken node is paired again at every step like any contact node, as is a sliding bond.
class MovingBonds {
 public:
  /// Throws if the edges of a bond do not face each other.
  explicit MovingBonds(const Structure& structure);
  /// Merges the intact bonded nodes with the nodes of `moving` that lie on no intact bond. `old` is the previous step.
  Pairing merge_with(Pairing moving, const Mesh& deformed, const ContactState& old, const Vector& damage) const;
  /// Returns, per pair, the gap within which a sliding bond captures new nodes, or 0. A captured node has no damage
  /// variable of its own, so a breakable bond captures none.
  std::vector<double> capture_distances(const ContactState& old) const;
  /// Whether a contact node is bonded without sliding, and so keeps the opposite point that it had initially.
  bool is_fixed(const ContactNode& node) const { return node.bond >= 0 && !model_.has_sliding_bond(node.pair); }
  /// Flags the element ends that have an intact, non-sliding bond and so need no pairing; see `bonded_ends`.
  std::vector<bool> fixed_ends(const Vector& damage) const;
  /// Returns the gap between the true curves minus that between the straight elements, at an initially bonded node.
  double sagitta(int node) const { return sagittas_[node]; }

  const Pairing drawn;                     ///< the bonds' pairing in the reference configuration
  std::vector<double> adhesive_thickness;  ///< per element end: the gap that adhesive fills; empty without bonds

 private:
  int sliding_bond_of(const ContactNode& node, const Vector& damage, double capture_distance) const;

  const Model& model_;
  std::map<std::pair<int, int>, int> sliding_;  ///< maps (pair, mesh node) of a sliding bond to its node in `drawn`
  std::vector<double> sagittas_;
  std::vector<double> initial_capture_distances_;  ///< per pair: the capture distance of the unstretched bond
};

}  // namespace sgbem
