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

  /// Returns the work conjugate of each intensity: the (weighted) volume integral of the displacement for a body force,
  /// and minus the volume integral of the stress trace for an expansion.
  Vector conjugates(const Vector& displacement, const Vector& intensities) const;
  /// Returns the body loads' correction to twice the strain energy, that is 2 U - u' S u.
  double twice_energy_correction(const Vector& displacement, const Vector& intensities) const;
  /// Returns the energy that expansion stores through the plane-strain constraint, independently of in-plane forces.
  double out_of_plane_energy(const Vector& intensities) const { return intensities.cwiseAbs2().dot(zz_stiffness_) / 2; }

  /// Returns the minimum force scale for expanding bodies. In free expansion all computed forces are only round-off.
  double min_force_scale(const Vector& intensities) const {
    return max_abs(intensities.cwiseProduct(min_force_scales_));
  }

  /// Returns the displacement minus the free thermal expansion: the part whose strain determines the stress.
  Matrix without_expansion(Matrix displacement, const Matrix& intensities) const;

  Sparse forces;         ///< the equivalent nodal forces S u_p - f_p
  Sparse resultants;     ///< `forces` without the self-equilibrated part S u_p; the resultants are the same
  Sparse displacements;  ///< u_p at the nodes
  Sparse tractions;      ///< the mean of t_p on each element
  Matrix clamped_work;   ///< the quadratic form of the fixed-boundary work; for an expansion, twice the energy stored

 private:
  Vector expanding_;     ///< for each intensity: 1 for an expansion, otherwise 0
  Vector zz_stiffness_;  ///< for each intensity: E times the area for an expansion in plane strain, otherwise 0
  Vector min_force_scales_;
};

}  // namespace sgbem
