#pragma once

#include <memory>
#include <optional>
#include "solver/analysis/large_sliding/corotational_frames.h"
#include "solver/analysis/stepper.h"
#include "solver/contact/solvers/problem.h"
#include "solver/contact/zones.h"

namespace sgbem {

/// The turn that two bodies have in common.
inline double common_rotation(double a, double b) { return a * b > 0 ? (std::abs(a) < std::abs(b) ? a : b) : 0; }

/// The contacts at the end of a step. Vectors are by contact node.
struct ContactState {
  ContactState(const Model& moved, Pairing paired) : pairing(std::move(paired)), zones(moved, pairing) {}
  ContactState(const ContactState&) = delete;
  ContactState& operator=(const ContactState&) = delete;
  ~ContactState() = default;

  Pairing pairing;
  const Zones zones;
  double stored = 0;  ///< the energy in the compliance and the bonds
  Vector force;
  Vector slip;             ///< in the step, signed
  Vector gap;              ///< negative where a compliance lets the sides sink in
  Vector clearance;        ///< the gap without any strain
  Vector allowed_overlap;  ///< how far the drawn curves may cross, through offsets, wear and compliance
  std::vector<std::int8_t> status;
  std::vector<Branch> branches;
};

/// The model at one time of a run in large sliding. Nodal vectors are in each body's own axes. As in
/// `SmallSlidingState`, the forces and the prescribed displacements are those of the fictitious displacement.
struct LargeSlidingState : StepState {
  LoadState load_state;
  double viscous_factor = 1;  ///< of the step that led here
  Pose pose;
  std::optional<Pose> levers;  ///< see `LinearisedConstraints::levers`
  std::shared_ptr<ContactState> touch;
  Vector loads, prescribed, contact_forces, reaction;
  Vector leans;                             ///< those that the fictitious displacement takes back
  Vector intensities, elastic_intensities;  ///< of the body loads, and those that go with the actual displacement
  Vector elastic_forces;  ///< all that the actual displacement would need on the nodes without viscosity

  const Pose& of_contact_forces() const { return levers ? *levers : pose; }
};

}  // namespace sgbem
