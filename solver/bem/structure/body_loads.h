#pragma once

#include <memory>

#include "solver/bem/structure/elastic_body.h"
#include "solver/bem/structure/structure.h"
#include "solver/model/body_load.h"

namespace sgbem {

/// The body forces and thermal expansion of the elastic bodies, converted to equivalent nodal forces on the boundary.
///
/// Each body has four load *intensities*, the components of a `BodyLoad`: bx, by, spin and expansion. The vector
/// `intensities` lists them body by body, and is empty without body loads. Each matrix here has a column for each
/// intensity.
///
/// Let a unit intensity have the particular solution u_p, with tractions t_p and consistent nodal forces f_p. Then u -
/// u_p is free of body loads, so S (u - u_p) = f - f_p, and the equivalent nodal forces are S u_p - f_p. By Betti's
/// theorem, the work of the body force equals the work of these nodal forces plus a term that depends only on the
/// intensities: the work done on the body with its whole boundary fixed.
class BodyLoads {
 public:
  BodyLoads(const Structure& structure, const std::vector<std::shared_ptr<const ElasticBody>>& bodies);

  static BodyLoad of_body(const Eigen::Ref<const Vector>& intensities, int body);
  static bool is_expansion(Eigen::Index intensity) {
    return intensity % intensities_per_body == intensities_per_body - 1;
  }

  /// Returns the work conjugate of each body-load component: the (weighted) volume integral of the displacement for a
  /// body force, and minus the volume integral of the stress trace for an expansion.
  Vector conjugates(const Vector& displacement, const Vector& intensities) const;
  /// Returns what body loads add to twice the strain energy, beyond u' S u for the boundary stiffness S.
  double twice_energy_correction(const Vector& displacement, const Vector& intensities) const;
  /// Returns the energy that expansion stores through the plane-strain constraint, independently of in-plane forces.
  double out_of_plane_energy(const Vector& intensities) const { return intensities.cwiseAbs2().dot(zz_stiffness_) / 2; }

  /// Returns the minimum force scale for expanding bodies. In free expansion all computed forces are only round-off.
  double min_force_scale(const Vector& intensities) const {
    return max_abs(intensities.cwiseProduct(min_force_scales_));
  }

  /// Returns the displacement minus the free thermal expansion: the part whose strain determines the stress.
  Matrix without_expansion(Matrix displacement, const Matrix& intensities) const;

  Sparse forces;         ///< the equivalent nodal forces: stiffness times particular solution, minus its nodal forces
  Sparse resultants;     ///< `forces` without stiffness times particular solution, which has no resultant
  Sparse displacements;  ///< the particular solution's displacement at the nodes
  Sparse tractions;      ///< the particular solution's mean traction on each element
  Sparse clamped_work;   ///< the body loads' work on a clamped body, a quadratic form; for expansion, twice the energy

 private:
  Vector expanding_;     ///< for each body-load component: 1 for a thermal expansion, otherwise 0
  Vector zz_stiffness_;  ///< for each body-load component: E times area for expansion in plane strain, otherwise 0
  Vector min_force_scales_;
};

}  // namespace sgbem
