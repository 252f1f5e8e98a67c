#pragma once

#include "solver/base/stress.h"
#include "solver/bem/shape.h"
#include "solver/model/body_load.h"
#include "solver/model/material.h"

namespace sgbem {

/// For each body load, a polynomial displacement that is in equilibrium with it. What remains of the true displacement
/// has no body load, and so follows from the boundary alone.
///
/// Any such polynomial would do. But the elements must make up for its curvature along the outline, so that of a
/// uniform force varies only across the body's thinnest direction.
class Particular {
 public:
  /// `hub` is the drawing's origin, among the shape's points.
  Particular(const Shape& shape, const Material& material, PlaneModel plane, Vec2 hub);

  /// Per volume.
  Vec2 force(const BodyLoad& load, Vec2 point) const;
  Vec2 displacement(const BodyLoad& load, Vec2 point) const;
  Stress stress(const BodyLoad& load, Vec2 point) const;

 private:
  Vec2 slab_curvature(const BodyLoad& load) const;
  double spin_factor(const BodyLoad& load) const { return -load.spin / (8 * constrained_modulus_); }

  Material material_;
  PlaneModel plane_;
  double constrained_modulus_;  ///< lambda + 2 G
  Vec2 hub_;
  Vec2 centre_;  ///< on the axis, if there is one
  Vec2 across_{0, 1};
};

/// The stress of a strain. Its zz is the hoop strain, which only a body of revolution has.
Stress hooke(const Material& material, PlaneModel plane, const Stress& strain);

}  // namespace sgbem
