#pragma once

#include "solver/contact/laws/state.h"

namespace sgbem {

/// The distance by which each surface lies behind its meshed curve, through offsets and wear.
class Recession {
 public:
  /// `adhesive_thickness` is the gap that adhesive fills at each element end; empty without bonds.
  Recession(const Model& model, const MaterialPoints& points, std::vector<double> adhesive_thickness);

  /// The sum of the offsets at a point of an element, minus the adhesive thickness. Throws if an offset is not finite.
  double offset(int element, double xi, double time) const;
  /// Returns how far the surface lies behind the mesh at a point of an element: the offset plus the wear depth.
  double at(const LawState& state, int element, double xi, double time) const;
  /// Returns the largest magnitude of offset plus wear depth over all nodes.
  double largest(const LawState& state, double time) const;

 private:
  const Model& model_;
  const MaterialPoints& points_;
  std::vector<const Condition*> offsets_;
  std::vector<double> adhesive_thickness_;
};

}  // namespace sgbem
