#pragma once

#include "solver/analysis/large_sliding/corotational_frames.h"

namespace sgbem {

/// A force and a moment about a frame's pivot, in the global axes.
struct Resultant {
  Vec2 force;
  double moment = 0;

  double operator[](int axis) const { return axis < 2 ? force[axis] : moment; }
};

/// The loads as the bodies feel them in their own axes. Pressure, shear and moments turn with a body. The others keep
/// their global direction, and so are the cosine of its angle times their pattern, less the sine times the same pattern
/// after a quarter turn.
class RotatedLoads {
 public:
  RotatedLoads(const Structure& structure, const CorotationalFrames& body_frames);

  /// On the nodes, and the elements' means. Neither has the loads on a frame itself.
  Vector forces(const Vector& amplitudes, const Pose& pose) const { return turned(forces_, amplitudes, pose); }
  Vector tractions(const Vector& amplitudes, const Pose& pose) const { return turned(tractions_, amplitudes, pose); }

  /// The part of `forces` that keeps its direction.
  Vector steady_forces(const Vector& amplitudes, const Pose& pose) const {
    return forces(amplitudes, pose) - forces_.following * amplitudes;
  }

  /// Those of the body loads.
  Vector intensities(const LoadState& load_state, const Pose& pose) const;

  /// By body: the loads on the rigid body or grip that is its frame.
  std::vector<Resultant> on_frames(const Vector& amplitudes) const;

 private:
  struct Parts {
    Sparse following, steady, quarter_turned;
    std::vector<int> bodies;  ///< by node or by element
  };

  Parts parts_of(const Sparse& plain, const Sparse& quarter_turned, std::vector<int> bodies) const;
  bool is_on_frame(int pattern, int body) const;
  static Vector turned(const Parts& parts, const Vector& amplitudes, const Pose& pose);

  const Structure& structure_;
  const CorotationalFrames& body_frames_;
  Parts forces_, tractions_;
  Sparse on_frames_;  ///< three rows for each body
};

/// By body: the sum of nodal forces that are given in its own axes, where its nodes now are.
std::vector<Resultant> resultants_of(const Mesh& mesh, const Pose& pose, const Vector& forces);

}  // namespace sgbem
