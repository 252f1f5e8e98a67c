#pragma once

#include <memory>
#include <optional>
#include "solver/analysis/large_sliding/corotational_frames.h"
#include "solver/analysis/stepper.h"
#include "solver/contact/solvers/problem.h"
#include "solver/contact/zones.h"

namespace sgbem {

/// Returns the common part of two rotation angles (minmod): the smaller one if their signs agree, otherwise zero.
inline double common_rotation(double a, double b) { return a * b > 0 ? (std::abs(a) < std::abs(b) ? a : b) : 0; }

/// The contact solution at the end of a step. Vectors are indexed by contact node.
struct ContactState {
  ContactState(const Model& deformed, Pairing paired) : pairing(std::move(paired)), zones(deformed, pairing) {}
  ContactState(const ContactState&) = delete;

  Pairing pairing;
  const Zones zones;
  double stored = 0;  ///< the energy in the compliance and the bonds
  Vector force;
  Vector slip;             ///< the signed slip increment of the step
  Vector free_travel;      ///< see `ContactValues`
  Vector gap;              ///< negative where normal compliance allows penetration
  Vector clearance;        ///< the gap that the undeformed bodies would have in their current frames
  Vector allowed_overlap;  ///< the overlap of the meshed curves that offsets, wear and compliance account for
  std::vector<std::int8_t> status;
  std::vector<Branch> branches;
};

/// The state of a large-sliding analysis at the end of a step. Nodal vectors are in each body's frame. The forces and
/// prescribed values belong to the fictitious displacement v = u + relaxation time * du/dt, where u is the actual one.
struct LargeSlidingState : StepState {
  LoadState load_state;
  double viscous_factor = 1;  ///< step / (step + relaxation time): the elastic solution's weight in the displacement
  Pose pose;
  std::optional<Pose> moment_arm_pose;  ///< where the contact forces act, if bonds make that differ from `pose`
  std::shared_ptr<ContactState> contact_state;
  Vector loads, prescribed, contact_forces, reaction;
  Vector alignment_angles;                  ///< per body: the extra frame rotation that aligns bonded bodies
  Vector intensities, elastic_intensities;  ///< body-load values for the fictitious and the actual displacement
  Vector elastic_forces;  ///< the nodal forces that would produce the actual displacement without viscosity

  /// Returns the configuration whose nodal positions are the points of application of the contact forces.
  const Pose& contact_force_pose() const { return moment_arm_pose ? *moment_arm_pose : pose; }
};

}  // namespace sgbem
