#pragma once

#include "solver/pairing/glue.h"
#include "solver/structure/structure.h"

namespace sgbem {

/// The bonds of a run in large sliding. A node that holds keeps the points that it was glued to, and only turns with
/// them. Once it is broken, its place is paired anew at every step, as any contact is.
class MovingBonds {
 public:
  /// Throws if the edges of a bond do not face each other.
  explicit MovingBonds(const Structure& structure);

  /// The nodes that hold, with those of the `moving` pairing that lie on no glue. `damage` is by node of `drawn`.
  Pairing with(Pairing moving, const Mesh& moved, const Vector& damage) const;

  /// What must be added to a drawn node's jump D' x, so that it is the gap between the curves.
  double sag(int node) const { return sags_[node]; }

  const Pairing drawn;
  std::vector<double> fills;  ///< by end of an element, the gap that the glue fills; empty without bonds

 private:
  const Model& model_;
  std::vector<double> sags_;
};

}  // namespace sgbem
