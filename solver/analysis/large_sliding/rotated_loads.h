#pragma once

#include "solver/analysis/large_sliding/corotational_frames.h"

namespace sgbem {

/// A force and a moment about a frame's pivot, in the global axes.
struct Resultant {
  Vec2 force;
  double moment = 0;

  double operator[](int axis) const { return axis < 2 ? force[axis] : moment; }
};

/// The external loads in each body's frame. Pressure, shear and moments are follower loads, which rotate with the body.
/// Dead loads keep their global direction: at the frame angle a they are cos(a) p - sin(a) q, where p is the load
/// pattern and q is that pattern rotated by 90 degrees.
class RotatedLoads {
 public:
  RotatedLoads(const Structure& structure, const CorotationalFrames& body_frames);
  /// Return the nodal forces and the elements' mean tractions, without loads applied directly to rigid bodies or grips.
  Vector forces(const Vector& amplitudes, const Pose& pose) const { return in_frames(forces_, amplitudes, pose); }
  Vector tractions(const Vector& amplitudes, const Pose& pose) const { return in_frames(tractions_, amplitudes, pose); }

  /// Returns the nodal forces of the dead loads, which keep their global direction, in each body's frame.
  Vector dead_forces(const Vector& amplitudes, const Pose& pose) const {
    return forces(amplitudes, pose) - forces_.follower * amplitudes;
  }

  /// Returns each body's body force (x, y), spin and expansion, in its own frame.
  Vector intensities(const LoadState& load_state, const Pose& pose) const;
  /// Returns, per body, the resultant of the loads applied directly to the rigid body or grip that is its frame.
  std::vector<Resultant> on_frames(const Vector& amplitudes) const;

 private:
  struct Parts {
    Sparse follower, dead, perpendicular;
    std::vector<int> bodies;  ///< the body of each node or element
  };

  Parts parts_of(const Sparse& plain, const Sparse& perpendicular, std::vector<int> bodies) const;
  bool is_on_frame(int pattern, int body) const;
  static Vector in_frames(const Parts& parts, const Vector& amplitudes, const Pose& pose);

  const Structure& structure_;
  const CorotationalFrames& body_frames_;
  Parts forces_, tractions_;
  Sparse on_frames_;  ///< maps the load factors to (fx, fy, moment) on each body's frame
};

/// Returns each body's resultant of the nodal `forces`, which are given in its frame and act at the displaced nodes.
std::vector<Resultant> resultants_of(const Mesh& mesh, const Pose& pose, const Vector& forces);

}  // namespace sgbem
