#pragma once

#include <optional>

#include "solver/analysis/large_sliding/deformed_model.h"
#include "solver/analysis/large_sliding/multibody_system.h"
#include "solver/contact/zones.h"

namespace sgbem {

/// The contacts as they are paired in one pose, and their gaps and slips as linear functions of the nodes' places.
///
/// The mortar weights D of a contact node add up to zero. So D' x is the distance between two points on the sides'
/// chords, wherever the bodies are. The true curves add a *sag* to that, which no small strain changes.
class LinearisedConstraints {
 public:
  /// `moved` must be in the pose. `old` is the step before.
  LinearisedConstraints(const MultibodySystem& system, const DeformedModel& moved, const Pose& pose,
                        const std::vector<SurfacePair>& surface_pairs, const LargeSlidingState& old);

  /// The gaps, and then the slips since an earlier pose.
  Vector jumps(const Vector& places, const Pose& now, const Pose& old) const;

  /// How far the contacts have turned or slid since they were paired, as a mean angle that is weighted by `force`.
  /// A slip counts times `bends`, which is by contact node too.
  double drift(const Mesh& moved, const Vector& force, const Vector& bends) const;

  /// The pose whose places are the levers of the contact forces, if that is another one.
  ///
  /// A bond's forces are large and nearly balance each other, so the moment that they gain as a laminate bends is large
  /// too. It cancels between the two sides, but a supported side leaves it out. So on both sides a bond acts where it
  /// was drawn, but for its mean displacement.
  std::optional<Pose> levers(const MultibodySystem& system, const Pose& pose) const;

  Pairing pairing;
  Sparse forces;         ///< D: on the nodes, by contact forces
  Sparse turned_forces;  ///< the same in each body's own axes
  Vector clearance;      ///< the gaps without any strain

 private:
  /// Of a contact node.
  struct Bearing {
    std::array<Vec2, 2> tangents;
    Vec2 apart;
  };

  Bearing bearing_of(const Mesh& moved, int node) const;

  const Mesh& drawn_;
  Vector sags_;
  std::vector<Bearing> bearings_;
};

}  // namespace sgbem
