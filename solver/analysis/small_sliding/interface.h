#pragma once

#include "solver/analysis/small_sliding/clearance.h"
#include "solver/analysis/small_sliding/state.h"
#include "solver/bem/structure/bodies.h"
#include "solver/bem/structure/restricted_forces.h"
#include "solver/contact/solvers/problem.h"

namespace sgbem {

/// The bodies condensed onto the contact nodes of one pairing. Several pairings of the same contact tags can share the
/// same factored bodies.
///
/// With the contact flexibility C, the displacement jump across the contact (opening, slip) is
///
///     C forces + motions * (rigid motions) + load_jumps * amplitudes.
class Interface {
 public:
  Interface(const Bodies& bodies, Pairing paired);
  Interface(const Interface&) = delete;

  Bodies::Fields recover(const States& states) const;
  /// Returns the displacement jumps of `states`, given their recovered nodal displacements. The slip counts from the
  /// position in which the bodies were paired.
  Matrix jumps(const States& states, const Matrix& displacement) const;
  /// Returns the displacement jumps of a state, by solving the bodies. The slip counts from the drawing.
  Vector jumps(const State& state) const;
  /// Returns the contact flexibility matrix times `forces`, by solving the bodies without forming that matrix.
  Matrix apply_flexibility(const Matrix& forces) const;
  /// Builds the contact solvers' operator. Unless `dense` is set, a large flexibility is compressed or kept by bodies.
  ContactOperator contact_operator(bool dense) const;

  LinearOutputs evaluate(const State& state) const;

  const Bodies& bodies;
  const Structure& structure = bodies.structure;
  const Model& model = structure.model;
  const Pairing pairing;
  const StateLayout layout{2 * pairing.size(), structure.motions.size(), count(structure.loads.patterns)};
  const Clearance clearance{model, pairing};
  const Sparse nodal_forces;  ///< maps contact forces to nodal forces; its transpose maps displacements to jumps
  const Sparse tractions;     ///< maps contact forces to the elements' mean tractions
  Sparse motions;             ///< the jumps per unit free rigid motion
  Matrix load_jumps;          ///< the jumps per unit load amplitude

 private:
  /// Returns a body's jumps under `forces`, both on the rows of its side.
  Matrix response_of(int body, const Matrix& forces) const;
  std::vector<BodyFlexibility> body_flexibilities() const;
  Sparse spurious_slip() const;
  Matrix on_state_vector(const Bodies::Functionals& functionals) const;

  std::vector<RestrictedForces> sides_ = restrict_to_bodies(model.mesh, nodal_forces);
  Sparse spurious_slip_;
  Matrix conjugates_;  ///< maps (contact forces, rigid motions, load factors) to the load factors' work conjugates
  Matrix probes_;      ///< maps the same stacked vector to the monitored displacements and forces of tags
};

}  // namespace sgbem
