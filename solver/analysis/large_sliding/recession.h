#pragma once

#include "solver/contact/laws/state.h"

namespace sgbem {

/// The distance by which each surface lies behind its meshed curve, through offsets and wear.
class Recession {
 public:
  /// `adhesive_thickness` is `MovingBonds::adhesive_thickness`.
  Recession(const Model& model, const MaterialPoints& points, std::vector<double> adhesive_thickness);

  /// The sum of the offsets at a point of an element, minus the adhesive thickness. Throws if an offset is not finite.
  double offset(int element, double xi, double time) const;
  /// The offset plus the wear depth.
  double at(const LawState& state, int element, double xi, double time) const;
  /// The largest magnitude of `at` over all nodes.
  double largest(const LawState& state, double time) const;

 private:
  const Model& model_;
  const MaterialPoints& points_;
  std::vector<const Condition*> offsets_;
  std::vector<double> adhesive_thickness_;
};

}  // namespace sgbem
