#pragma once

#include <memory>

#include "solver/bem/structure/elastic_body.h"
#include "solver/bem/structure/structure.h"
#include "solver/model/body_load.h"

namespace sgbem {

/// The loads that act throughout the elastic bodies, as forces on their outlines.
///
/// Each body has four *levels*, the numbers of a `BodyLoad`. A vector of levels holds them body after body, and is
/// empty in a model without such loads. Each matrix here has a column for each level.
///
/// Let a level have the particular displacement u_p, with the tractions t_p. Then u - u_p has no body load, so
/// S (u - u_p) = f - f_p, where f_p are the nodal forces of t_p. The level thus acts as the nodal forces S u_p - f_p.
/// By Betti's theorem, its force per volume does the same work as those on any displacement, plus a term in the levels
/// alone: the work on a body whose outline is held.
class BodyLoads {
 public:
  BodyLoads(const Structure& structure, const std::vector<std::shared_ptr<const ElasticBody>>& bodies);

  static BodyLoad of_body(const Eigen::Ref<const Vector>& levels, int body);
  static bool is_expansion(Eigen::Index level) { return level % levels_per_body == levels_per_body - 1; }

  /// What each level does work on: for a force, the integral of the displacement, and for an expansion, minus that of
  /// the stress.
  Vector conjugates(const Vector& displacement, const Vector& levels) const;

  /// Twice the strain energy, less u' S u.
  double further_energy(const Vector& displacement, const Vector& levels) const;

  /// What an expansion stores in plane strain, since the bodies cannot grow longer. No force in the plane has a part in
  /// it.
  double locked_energy(const Vector& levels) const { return levels.cwiseAbs2().dot(locked_) / 2; }

  /// A scale for the forces of bodies that expand. Where they do so freely, the rest is only rounding.
  double least_force(const Vector& levels) const { return largest(levels.cwiseProduct(least_forces_)); }

  /// A displacement less the free expansion. Its strain gives the stress.
  Matrix less_expansion(Matrix displacement, const Matrix& levels) const;

  Sparse forces;         ///< on the nodes
  Sparse resultants;     ///< the same without S u_p, which is balanced in itself
  Sparse displacements;  ///< u_p at the nodes
  Sparse tractions;      ///< the elements' means of t_p
  Matrix held_work;      ///< levels by levels: that term of the forces, and twice the energy of a suppressed expansion

 private:
  Vector expanding_;  ///< by level: 1 for an expansion, and else 0
  Vector locked_;
  Vector least_forces_;
};

}  // namespace sgbem
