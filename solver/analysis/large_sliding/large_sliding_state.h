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
  Vector gap;              ///< negative where normal compliance allows penetration
  Vector clearance;        ///< the gap that the undeformed bodies would have in their current frames
  Vector allowed_overlap;  ///< the overlap of the meshed curves that offsets, wear and compliance account for
  std::vector<std::int8_t> status;
  std::vector<Branch> branches;
};

/// The state of a large-sliding analysis at the end of a step. Nodal vectors are in each body's frame. As in
/// `SmallSlidingState`, the forces and the prescribed displacements belong to the fictitious displacement v.
struct LargeSlidingState : StepState {
  LoadState load_state;
  double viscous_factor = 1;  ///< theta = tau / (tau + chi) of the step, with u = theta v + (1 - theta) u_old
  Pose pose;
  std::optional<Pose> moment_arm_pose;  ///< see `LinearisedConstraints::moment_arm_pose`
  std::shared_ptr<ContactState> contact_state;
  Vector loads, prescribed, contact_forces, reaction;
  Vector alignment_angles;                  ///< the alignment angles that v compensates; see `Pose::alignment_angles`
  Vector intensities, elastic_intensities;  ///< the body-load intensities for v and for u
  Vector elastic_forces;  ///< the nodal forces S u that would produce the actual displacement without viscosity

  /// Returns the pose whose nodal positions are the points of application of the contact forces.
  const Pose& contact_force_pose() const { return moment_arm_pose ? *moment_arm_pose : pose; }
};

}  // namespace sgbem
