#pragma once

#include "solver/analysis/small_sliding/interface.h"
#include "solver/contact/laws/interface_laws.h"

namespace sgbem {

/// Flags in `chosen` the `seeds`, and a margin of nodes along the edge on each side of them.
void add_neighbours(const std::vector<ContactNode>& nodes, const std::vector<bool>& seeds, std::vector<bool>& chosen);

/// The subset of the contact nodes on which steps are solved, with its own condensed interface and laws. All other
/// nodes are open and have never been in contact.
class WorkingSet {
 public:
  /// Builds the set of all contact nodes.
  WorkingSet(const Bodies& bodies, Pairing pairing);
  /// Builds the subset of `all` whose nodes are flagged in `chosen`.
  WorkingSet(const WorkingSet& all, const std::vector<bool>& chosen);

  int size() const { return count(nodes); }
  /// Scatters this set's `values` into `target`, a vector of `superset`. Vectors have 0, 1 or 2 blocks of nodal values.
  void scatter(const Vector& values, const WorkingSet& superset, Eigen::Ref<Vector> target) const;
  /// Returns the first argument extended to the nodes of `superset`, with initial values on the additional nodes.
  std::vector<std::int8_t> extended(const std::vector<std::int8_t>& status, const WorkingSet& superset) const;
  State extended(const State& values, const WorkingSet& superset) const;
  LawState extended(const LawState& values, const WorkingSet& superset) const;
  /// Returns the index in `superset` of each node of this set.
  std::vector<int> indices_in(const WorkingSet& superset) const;

  const Interface interface;
  const MaterialPoints points{interface.pairing};
  const InterfaceLaws laws{interface.model, interface.pairing, points};
  std::vector<int> nodes;  ///< the nodes' indices in the full pairing, in ascending order
};

}  // namespace sgbem
