#pragma once

#include "solver/base/stress.h"
#include "solver/bem/shape.h"
#include "solver/model/body_load.h"
#include "solver/model/material.h"

namespace sgbem {

/// Particular solutions of Navier's equations: for each body load, a polynomial displacement in equilibrium with it.
/// The true displacement minus this one satisfies the homogeneous equations, and so is determined by boundary data.
///
/// Any particular solution is valid, but the linear elements must approximate its curvature along the boundary. To keep
/// that small, the solution for a uniform force varies only in the direction in which the body is thinnest.
class ParticularSolution {
 public:
  /// `spin_centre` is the centre of the centrifugal load: the drawing's origin, in the coordinates of `shape`.
  ParticularSolution(const Shape& shape, const Material& material, PlaneModel plane, Vec2 spin_centre);

  Vec2 force(const BodyLoad& load, Vec2 point) const;  ///< the body force per unit volume
  Vec2 displacement(const BodyLoad& load, Vec2 point) const;
  Stress stress(const BodyLoad& load, Vec2 point) const;

 private:
  Vec2 slab_curvature(const BodyLoad& load) const;
  Vec2 radial_part(Vec2 arm) const { return plane_ == PlaneModel::axisymmetric ? Vec2{arm.x, 0} : arm; }
  double spin_factor(const BodyLoad& load) const { return -load.spin / (8 * constrained_modulus_); }

  Material material_;
  PlaneModel plane_;
  double constrained_modulus_;  ///< Lame's lambda plus twice the shear modulus
  Vec2 spin_centre_;
  Vec2 centre_;               ///< the origin of the polynomials: the centroid, projected on the axis if there is one
  Vec2 thickness_direction_;  ///< the unit vector in which the body is thinnest
};

/// Returns the stress by Hooke's law. `strain.zz` is the hoop strain, which is zero except in a body of revolution.
Stress hooke(const Material& material, PlaneModel plane, const Stress& strain);

}  // namespace sgbem
