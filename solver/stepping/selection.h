#pragma once

#include "solver/interface/interface.h"
#include "solver/laws/interface_laws.h"

namespace sgbem {

/// The contact nodes that take part in some steps, with an interface and laws of their own. All others are open, and
/// have never touched.
class Selection {
 public:
  /// Of all nodes.
  Selection(const Bodies& bodies, Pairing pairing);
  /// `chosen` is by the nodes of `all`.
  Selection(const Selection& all, const std::vector<bool>& chosen);

  int size() const { return count(nodes); }

  /// Copies what belongs to these nodes into values of a selection that has them all. A vector holds one or two numbers
  /// for each node, or is empty.
  void copy(const Vector& own, const Selection& wider, Eigen::Ref<Vector> theirs) const;
  State widened(const State& own, const Selection& wider) const;
  LawState widened(const LawState& own, const Selection& wider) const;

  /// Where each of these nodes is among those of `wider`.
  std::vector<int> places_in(const Selection& wider) const;

  const Interface interface;
  const InterfaceLaws laws;
  std::vector<int> nodes;  ///< their numbers among all, in rising order
};

}  // namespace sgbem
