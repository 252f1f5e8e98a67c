#pragma once

#include "solver/analysis/small_sliding/small_sliding_state.h"
#include "solver/bem/solid/bodies.h"
#include "solver/contact/solid/cone_solver.h"
#include "solver/contact/solid/pairing.h"

namespace sgbem::solid {

/// The bodies as their contact nodes see them. Every field is linear in a `State`.
class Interface final : public ContactResponse {
 public:
  /// The elastic fields of several states, with a column for each.
  struct Fields {
    Matrix displacement;     ///< on the nodes
    Matrix contact_forces;   ///< on the points
    Matrix external_forces;  ///< of the loads and the supports, on the points of the elastic bodies
  };

  Interface(const Bodies& bodies, const Pairing& pairing);

  Matrix flexibility(const std::vector<int>& rows, const std::vector<int>& columns) const override;
  Vector elastic_jumps(const Vector& forces) const override;

  /// Returns the gaps at zero displacement and zero wear.
  Vector clearance(double time) const;

  /// Returns what follows from a state. It is fastest for the forces of the last `elastic_jumps`.
  Response respond(State state) const;

  Fields recover(const States& states) const;

  const Bodies& bodies;
  const Structure& structure = bodies.structure;
  const Model& model = structure.model;
  const Pairing& pairing;
  const StateLayout layout;
  const Sparse nodal_forces;  ///< maps contact forces to forces on the nodes
  const Matrix motions;       ///< the jumps per unit free rigid motion
  const Matrix load_jumps;    ///< the jumps per unit amplitude

 private:
  const Vector& elastic_displacement(const Vector& forces) const;

  mutable Vector last_forces_, last_displacement_;
};

/// Returns for each node of the mesh the smallest initial gap of the contact nodes that act on it.
std::vector<double> nodal_gaps(const Structure& structure, const Pairing& pairing);

}  // namespace sgbem::solid
