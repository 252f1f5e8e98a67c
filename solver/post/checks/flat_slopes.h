#pragma once

#include <set>

#include "solver/post/checks/snapshot.h"

namespace sgbem {

/// The slopes that a step gives to the flats in contact, apart from their indentation. Small sliding neglects that a
/// contact force rotates with such a slope, and that it travels along the flat as the other side slips or stretches.
class FlatSlopes {
 public:
  /// Keeps the contacts in which either effect may change a force by the fraction `allowed`. `slips` is by contact
  /// node.
  FlatSlopes(const LinearSnapshot& snapshot, const Vector& slips, const ReferenceScales& scales, double allowed);

  bool empty() const { return kept_.empty(); }
  /// Rotates the normals of the contacts that are kept, and moves their forces along the flats by `slips`.
  void apply(const Vector& slips, Pairing& pairing) const;

 private:
  /// Returns the flat element that gives a node its normal, or -1. Of two, it is that of the larger body.
  int flat_of(const ContactNode& node) const;
  double slope(int flat) const { return smooth_[mesh_.elements[flat].nodes[0]].rotation; }

  const LinearSnapshot& snapshot_;
  const Mesh& mesh_;
  std::vector<Motion> smooth_;  ///< by mesh node
  std::set<Shifts::Key> kept_;
};

}  // namespace sgbem
