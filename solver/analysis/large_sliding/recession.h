#pragma once

#include "solver/contact/laws/state.h"

namespace sgbem {

/// The distance by which each surface lies behind its drawn curve, through offsets and wear.
class Recession {
 public:
  /// `fills` are those of `MovingBonds`.
  Recession(const Model& model, const MaterialPoints& points, std::vector<double> fills);

  /// The sum of the offsets at a point of an element, less the gap that adhesive fills. Throws if an offset is not
  /// finite.
  double offset(int element, double xi, double time) const;
  /// The offset plus the wear depth.
  double at(const LawState& state, int element, double xi, double time) const;
  /// The largest magnitude of `at` over all nodes.
  double largest(const LawState& state, double time) const;

 private:
  const Model& model_;
  const MaterialPoints& points_;
  std::vector<const Condition*> offsets_;
  std::vector<double> fills_;
};

}  // namespace sgbem
