#pragma once

#include <cstdint>
#include <functional>

#include "solver/base/contact_components.h"
#include "solver/base/dense.h"

// The data exchanged between the interface laws and a step. Vectors are per contact node; P and Q are nodal forces.
// In a solid model, Q and the slip have two components.
namespace sgbem {

/// The linearised laws of one solve, for the normal and shear nodal forces P and Q: penetration = recession +
/// compliance P if closed, and slip = compliance Q in stick.
struct LawTerms {
  Vector compliance;  ///< the normal components, followed by the tangential ones
  Vector recession;   ///< the penetration at zero force, from wear and the linearised power law
  Vector friction;    ///< the coefficient in: |shear force| <= friction * normal force + bound
  Vector bound;
  // The bonds' stiffnesses `springs` and their forces at zero jump `preload` are empty without bonds.
  Vector springs;
  Vector preload;
  /// Is added to the tangential motion to give the slip, or is empty. It is minus the `free_travel` of an open node,
  /// and -compliance * old shear force at a bond, so that only force increments extend it.
  Vector slip_offset;
};

/// The interface at the end of a step.
struct ContactValues {
  Vector force;                     ///< the normal nodal forces, then the tangential ones
  Vector gap;                       ///< zero on closed nodes
  Vector slip;                      ///< the slip increment of the step
  Vector penetration;               ///< on open nodes, the negative of the true gap
  double force_resolution = 0;      ///< the solver cannot distinguish a force below this from zero
  std::vector<std::int8_t> status;  ///< a `Status` for each node
  double stored = 0;                ///< the energy in the normal compliance and the bonds
  Vector free_travel;  ///< the tangential motion that an open node is predicted to make before it closes; may be empty
};

inline ContactValues values_of(const Vector& force, const Vector& relative, int tangents = 1) {
  const Eigen::Index m = force.size() / (1 + tangents);
  return {force, relative.head(m), tangential_part(relative, m)};
}

/// Returns the linear change of forces, gaps and slips, at fixed contact status, under added gaps or nodal forces.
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
