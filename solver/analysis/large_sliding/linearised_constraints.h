#pragma once

#include <optional>

#include "solver/analysis/large_sliding/deformed_model.h"
#include "solver/analysis/large_sliding/multibody_system.h"

namespace sgbem {

/// The contact pairing in one pose, with the gaps and slips linearised in the nodal positions x.
///
/// The mortar weights D of a contact node sum to zero, so D' x is the distance between two points on the chords of the
/// two sides, in any configuration. The gap between the true curves is D' x plus a *sagitta*, taken as constant.
class LinearisedConstraints {
 public:
  /// `deformed` must have been moved to the configuration `pose`. `old` is the previous step's state.
  LinearisedConstraints(const MultibodySystem& system, const DeformedModel& deformed, const Pose& pose,
                        const std::vector<SurfacePair>& surface_pairs, const LargeSlidingState& old);

  /// Returns the gaps at the given nodal positions, followed by the slips since the configuration `old`.
  Vector jumps(const Vector& positions, const Pose& now, const Pose& old) const;

  /// Returns the rotation of the contact geometry since it was paired, in radians, averaged with the weights `force`.
  /// Sliding since then is converted to an angle by `curvatures`. Both vectors are per contact node.
  double linearisation_error(const Mesh& deformed, const Vector& force, const Vector& curvatures) const;

  /// Returns the pose that gives the moment arms of the contact forces, or nothing if that is `pose` itself.
  ///
  /// Bond forces are large and nearly self-equilibrated, so they gain a large second-order moment as a laminate bends.
  /// That moment cancels between the two sides, but is lost on a supported side. So on both sides the bond forces act
  /// at the reference positions plus the side's mean displacement.
  std::optional<Pose> moment_arm_pose(const MultibodySystem& system, const Pose& pose) const;

  Pairing pairing;
  Sparse forces;            ///< D: maps contact forces to nodal forces in global axes
  Sparse corotated_forces;  ///< maps contact forces to nodal forces in each body's frame
  Vector clearance;         ///< the gaps that the undeformed bodies would have in their current frames

 private:
  /// The tangents of both sides at a contact node, and the vector to the node from its projection.
  struct LocalGeometry {
    std::array<Vec2, 2> tangents;
    Vec2 separation;
  };

  LocalGeometry geometry_of(const Mesh& deformed, int node) const;

  const Mesh& reference_;
  Vector sagittas_;
  std::vector<LocalGeometry> paired_geometry_;
};

}  // namespace sgbem
