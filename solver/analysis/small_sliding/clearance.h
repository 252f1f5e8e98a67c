#pragma once

#include <vector>

#include "solver/base/dense.h"
#include "solver/contact/pairing/pairing.h"

namespace sgbem {

/// The gap at each contact node without any displacement or wear: as drawn, plus the offsets of its two tags. Glue
/// fills the drawn gap.
class Clearance {
 public:
  /// Throws as `at` does, for time 0.
  Clearance(const Model& model, const Pairing& pairing);

  /// Throws if an offset is not finite.
  Vector at(double time) const;
  bool is_steady() const { return changing_.empty(); }

 private:
  /// An offset that changes with time, at one contact node.
  struct Term {
    int node;
    const Condition* condition;
    Vec2 position;
  };

  Vector steady_;
  std::vector<Term> changing_;  ///< condition by condition
};

}  // namespace sgbem
