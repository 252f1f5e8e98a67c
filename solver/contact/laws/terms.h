#pragma once

#include <cstdint>
#include <functional>

#include "solver/base/contact_components.h"
#include "solver/base/dense.h"

// The data exchanged between the interface laws and a step. Vectors are per contact node; P and Q are nodal forces.
namespace sgbem {

/// The linearised laws of one solve: penetration = recession + compliance P if closed, and slip = compliance Q in
/// stick.
struct LawTerms {
  Vector compliance;  ///< the normal components, followed by the tangential ones
  Vector recession;   ///< the penetration at zero force, from wear and the linearised power law
  Vector friction;    ///< |Q| <= friction P + bound
  Vector bound;
  // `springs`, `preload` (see `ContactStep`) and `slip_offset` are empty in a model without bonds.
  Vector springs;
  Vector preload;
  Vector slip_offset;  ///< -compliance Q_old, added to the slip so that only the increment of Q causes elastic slip
};

/// The interface at the end of a step.
struct ContactValues {
  Vector force;                     ///< P and Q
  Vector gap;                       ///< zero on closed nodes
  Vector slip;                      ///< the slip increment of the step
  Vector penetration;               ///< on open nodes, the negative of the true gap
  double force_resolution = 0;      ///< the solver cannot distinguish a force below this from zero
  std::vector<std::int8_t> status;  ///< a `Status` for each node
  double stored = 0;                ///< the energy in the normal compliance and the bonds
};

inline ContactValues values_of(const Vector& force, const Vector& relative) {
  return {force, normal_part(relative), tangential_part(relative)};
}

/// Returns the linear change of the values under a perturbation; see `AutomaticSolver::respond`.
using Responder = std::function<ContactValues(const Vector& perturbation)>;

/// The laws' terms in a step's energy balance: work = change of stored energy + dissipation + residual.
struct LawEnergies {
  double friction = 0;   ///< the frictional dissipation
  double damage = 0;     ///< the fracture energy dissipated by bonds
  double softening = 0;  ///< an upper bound on the part of `damage` that the end-of-step forces fail to supply
  double work = 0;       ///< the work of wear and of broken bonds, which is added to the external work
  double residual = 0;   ///< the time discretisation error from using the end-of-step forces
};

}  // namespace sgbem
