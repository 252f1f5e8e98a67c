#pragma once

#include <cstdint>
#include <functional>

#include "solver/base/contact_components.h"
#include "solver/base/dense.h"

// What passes between the interface laws and a step. Vectors are by contact node, and P and Q are nodal forces.
namespace sgbem {

/// The laws as the contact solver sees them in one solve. On a closed node the two sides penetrate by
/// recession + compliance P, and a sticking node gives way by compliance Q.
struct LawTerms {
  Vector compliance;  ///< normal and tangential
  Vector recession;   ///< how far the surfaces have receded from their drawn place
  Vector friction;    ///< |Q| <= friction P + bound
  Vector bound;
  // With bonds only; see contact/problem.h for the first two.
  Vector springs;
  Vector preload;
  Vector recoil;  ///< added to the slip, so that only the change of Q gives way
};

/// The interface at the end of a step.
struct ContactValues {
  Vector force;                     ///< P and Q
  Vector gap;                       ///< zero on closed nodes
  Vector slip;                      ///< the step's
  Vector penetration;               ///< of the two sides; the negative of the true gap on open nodes
  double noise = 0;                 ///< the solver cannot distinguish a force below this from zero
  std::vector<std::int8_t> status;  ///< a `Status` for each node
  double stored = 0;                ///< the energy in the normal compliance and the bonds
};

inline ContactValues values_of(const Vector& force, const Vector& relative) {
  return {force, normal_part(relative), tangential_part(relative)};
}

/// How the values change for a nudge; see `AutomaticSolver::respond`.
using Responder = std::function<ContactValues(const Vector& nudge)>;

/// The laws' part in a step's energy balance: work = change of stored + dissipated + residual.
struct LawEnergies {
  double friction = 0;
  double damage = 0;
  double softening = 0;  ///< the most of that which the forces at the step's end may fail to supply
  double work = 0;       ///< counted with the external work
  double residual = 0;   ///< the error of taking the step's forces at its end
};

}  // namespace sgbem
