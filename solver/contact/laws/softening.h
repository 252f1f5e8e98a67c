#pragma once

#include "solver/base/dense.h"

namespace sgbem {

/// The softening problem of a step, with the structure condensed onto the bonded nodes whose damage may change.
///
/// Each node has a scalar separation e and traction t along its current loading direction, normalised by the critical
/// separation and the strength. With d the damage at the start of the step, its traction-separation law is
///
///     t = e (1 - d) / d  for e <= d,      t = 1 - e  for d <= e <= 1,      t = 0  for e >= 1.
///
/// The new damage is e, clamped to [d, 1]. Equilibrium requires t + friction (change of damage) = t0 - K (e - e0).
struct SofteningProblem {
  Matrix stiffness;   ///< K: the structure's condensed stiffness, -d(traction)/d(separation)
  Vector separation;  ///< e0: the normalised separation in the last solve
  Vector traction;    ///< t0: the normalised traction in the last solve
  Vector damage;      ///< the damage that was assumed in the last solve
  Vector min_damage;  ///< d: the damage at the start of the step
  Vector friction;    ///< the normalised friction traction per unit damage
};

/// Returns the damage that satisfies the laws, if that state is stable. Otherwise the minimum viscosity that stabilises
/// it is added, and the result covers only part of the unstable jump.
Vector solve_softening(const SofteningProblem& problem);

}  // namespace sgbem
