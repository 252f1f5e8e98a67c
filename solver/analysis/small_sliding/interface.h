#pragma once

#include "solver/analysis/small_sliding/clearance.h"
#include "solver/analysis/small_sliding/state.h"
#include "solver/bem/structure/bodies.h"
#include "solver/bem/structure/restricted_forces.h"
#include "solver/contact/solvers/problem.h"

namespace sgbem {

StateLayout state_layout(const Structure& structure, const Pairing& pairing);

/// The bodies as one pairing sees them: reduced to its contact nodes. Another pairing of the same contact tags makes
/// another interface on the same factored bodies.
///
/// The jump across the contact (opening, slip) is
///
///     C forces + motions * (rigid motions) + load_jumps * amplitudes.
class Interface {
 public:
  Interface(const Bodies& bodies, Pairing paired);
  Interface(const Interface&) = delete;
  Interface& operator=(const Interface&) = delete;
  ~Interface() = default;

  Bodies::Fields recover(const States& states) const;

  /// The jumps, for states and their recovered displacement.
  Matrix jumps(const States& states, const Matrix& displacement) const;

  /// C times some forces, from the bodies themselves.
  Matrix deflections(const Matrix& forces) const;

  /// What the contact solvers work on. Its flexibility is compressed if it is large, unless it must be `dense`.
  ContactOperator contact_operator(bool dense) const;

  Readings read(const State& state) const;

  const Bodies& bodies;
  const Structure& structure;
  const Model& model;
  const Pairing pairing;
  const StateLayout layout;
  const Clearance clearance;
  const Sparse nodal_forces;  ///< by contact forces. Its transpose turns nodal displacements into jumps.
  const Sparse tractions;     ///< elements' mean tractions by contact forces
  Matrix motions;             ///< jumps by free rigid motions
  Matrix load_jumps;          ///< by amplitudes

 private:
  Matrix false_slip() const;
  Matrix by_state(const Bodies::Functionals& measures) const;

  std::vector<RestrictedForces> spreads_;  ///< by body
  Matrix false_slip_;
  Matrix conjugates_;  ///< by state
  Matrix probes_;
};

}  // namespace sgbem
