#pragma once

#include <map>

#include "solver/post/checks/snapshot.h"

namespace sgbem {

/// The slopes that a step gives to the flats in contact, apart from their indentation. Small sliding neglects that a
/// contact force rotates with such a slope, and that it travels along the flat as the other side slips or stretches.
class FlatSlopes {
 public:
  /// Keeps the contacts in which either effect may change a force or the frictional `dissipation` by the fraction
  /// `allowed`. `slips` is by contact node.
  FlatSlopes(const LinearSnapshot& snapshot, const Vector& slips, const ReferenceScales& scales, double dissipation,
             double allowed);

  bool empty() const { return rotates_.empty(); }
  /// Rotates the normals of the contacts that are kept, and moves their forces along the flats by `slips`.
  void apply(const Vector& slips, Pairing& pairing) const;

 private:
  /// Returns the flat element that gives a node its normal, or -1. Of two, it is that of the larger body. A redundant
  /// node has none, since the least rotation would set its constraints against each other.
  int flat_of(const ContactNode& node) const;
  double slope(int flat) const;

  const LinearSnapshot& snapshot_;
  const Mesh& mesh_;
  std::vector<Motion> smooth_;           ///< by mesh node
  std::map<Shifts::Key, bool> rotates_;  ///< for each contact that is kept: whether its normals rotate
};

}  // namespace sgbem
