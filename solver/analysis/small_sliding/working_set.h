#pragma once

#include "solver/analysis/small_sliding/interface.h"
#include "solver/contact/laws/interface_laws.h"

namespace sgbem {

/// The contact nodes that take part in some steps, with an interface and laws of their own. All others are open, and
/// have never touched.
class WorkingSet {
 public:
  /// Of all nodes.
  WorkingSet(const Bodies& bodies, Pairing pairing);
  /// `chosen` is by the nodes of `all`.
  WorkingSet(const WorkingSet& all, const std::vector<bool>& chosen);

  int size() const { return count(nodes); }

  /// Copies what belongs to these nodes into values of a selection that has them all. A vector holds one or two numbers
  /// for each node, or is empty.
  void copy(const Vector& own, const WorkingSet& wider, Eigen::Ref<Vector> theirs) const;
  std::vector<std::int8_t> widened(const std::vector<std::int8_t>& status, const WorkingSet& wider) const;
  State widened(const State& own, const WorkingSet& wider) const;
  LawState widened(const LawState& own, const WorkingSet& wider) const;

  /// Where each of these nodes is among those of `wider`.
  std::vector<int> places_in(const WorkingSet& wider) const;

  const Interface interface;
  const MaterialPoints points;
  const InterfaceLaws laws;
  std::vector<int> nodes;  ///< their numbers among all, in rising order
};

}  // namespace sgbem
