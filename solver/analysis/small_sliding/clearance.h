#pragma once

#include <vector>

#include "solver/base/dense.h"
#include "solver/contact/pairing/pairing.h"

namespace sgbem {

/// The gap at each contact node without displacement or wear: the initial gap plus the offsets of both sides. At a
/// bonded node the initial gap counts as zero, since adhesive fills it.
class Clearance {
 public:
  /// Throws if an offset is not finite at time 0.
  Clearance(const Model& model, const Pairing& pairing);

  /// Throws if an offset is not finite.
  Vector at(double time) const;
  bool is_constant() const { return time_dependent_.empty(); }

 private:
  /// An offset that changes with time, at one contact node.
  struct Term {
    int node;
    const Condition* condition;
    Vec2 position;
  };

  Vector constant_;
  std::vector<Term> time_dependent_;  ///< grouped by condition
};

}  // namespace sgbem
