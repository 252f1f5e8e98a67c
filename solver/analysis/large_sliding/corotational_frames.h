#pragma once

#include <vector>
#include "solver/base/placement.h"
#include "solver/bem/structure/bodies.h"
#include "solver/contact/pairing/pairing.h"

namespace sgbem {

/// The load level at the end of a step.
struct LoadState {
  double time = 0;
  double motion_fraction = 1;  ///< the share of prescribed motions and interference applied; < 1 in initial loading
  Vector amplitudes;           ///< the factor on each unit load case
};

/// The configuration of all bodies. A node with the reference position X lies at placement(X + u).
struct Pose {
  std::vector<Placement> prescribed;  ///< per body: the part of its placement that the supports prescribe
  Vector free_coordinates;            ///< the accumulated amplitude of each free rigid motion
  std::vector<Placement> placements;  ///< per body: the rigid motion of its corotational frame
  Vector displacement;                ///< the small nodal displacements u, in each body's frame
  Vector positions;                   ///< the current nodal positions, in global axes
  Vector lag;                         ///< the displacement minus its inviscid (elastic) value; empty without viscosity
  /// Per body: an extra frame rotation, undone in the displacements, that aligns bonded bodies. Empty if none can.
  Vector alignment_angles;

  double rotation_since(const Pose& old, int body) const {
    return placements[body].angle() - old.placements[body].angle();
  }
};

/// The corotational frames of the bodies. A frame has three coordinates: the x and y translation of a pivot, and the
/// rotation about it. Each is the sum of a part prescribed by the supports and of free motions determined by contact.
///
/// A rigid body is its own frame. If a grip is a body's only support, the grip is the frame: the body is clamped in it,
/// and the grip's loads and motions keep their global directions at any rotation. Any other frame follows the
/// least-squares rigid fit to the body's prescribed displacements. The frame of an elastic body of revolution only
/// translates along the axis.
class CorotationalFrames {
 public:
  explicit CorotationalFrames(const Structure& structure);
  /// Returns the rigid body or grip (rigid part of the boundary) that serves as the body's corotational frame, or null.
  const RigidPiece* piece(int body) const { return body_frames_[body].piece; }

  int motions() const { return count(body_of_); }
  int body_of(int motion) const { return body_of_[motion]; }
  /// A body's free motions have the indices [first_motion, end_motion).
  int first_motion(int body) const { return body_frames_[body].first; }
  int end_motion(int body) const { return body_frames_[body].first + count(body_frames_[body].free); }
  /// Returns a free motion about the current position of its pivot, scaled to displacements of order 1.
  Motion motion(int motion, const Pose& pose) const;
  /// Returns the reference configuration.
  Pose start() const;
  /// Updates the prescribed part of each frame's placement. Throws if a prescribed value is not finite.
  void apply_prescribed_motion(const LoadState& load_state, Pose& pose) const;
  /// Recomputes the frames' rigid motions and the nodal positions from the frame coordinates and displacements.
  void place(Pose& pose) const;
  /// Returns the prescribed displacements within the frames: those of the supports minus the frames' rigid motion.
  Vector prescribed(const LoadState& load_state, const Pose& pose) const;
  /// Whether the body's frame may rotate away from its grip or mean motion, to align with a body bonded to it.
  bool can_align(int body) const { return body_frames_[body].can_align; }
  /// Adds to `displacement` the linearised rigid rotation that cancels the frame rotations `angles`.
  void compensate_alignment(const Vector& angles, Vector& displacement) const;
  /// Whether the body has a support that restrains only one direction. That direction rotates with the frame.
  bool is_guided(int body) const { return body_frames_[body].guided; }

 private:
  struct CorotationalFrame {
    const RigidPiece* piece = nullptr;
    Vec2 pivot;
    double radius = 0;           ///< the length by which rotations are scaled to displacements
    std::vector<Motion> free;    ///< the free motions: translations, and at most one rotation
    int first = 0;               ///< the global index of the first free motion
    Matrix prescribable;         ///< columns (x, y, angle * radius): the motions that the stationary supports permit
    std::vector<int> supported;  ///< the body's supported nodes, except those of grips
    std::vector<const RigidPiece*> grips;
    bool guided = false;
    bool can_align = false;
  };

  CorotationalFrame frame_of(int body) const;
  void find_motions(int body, CorotationalFrame& frame) const;
  double prescribed_value(const RigidPiece& piece, int axis, const LoadState& load_state) const;
  Placement fit(const CorotationalFrame& frame, const LoadState& load_state, const Vector& targets,
                Placement placement) const;

  const Structure& structure_;
  const Mesh& mesh_;
  std::vector<CorotationalFrame> body_frames_;
  std::vector<int> body_of_;
};

/// Returns the extra frame rotations that align the frames of bonded bodies; see `Pose::alignment_angles`.
///
/// In linear theory, a rotation a relative to the frame produces a spurious stretch a^2 / 2. A bond would resist it
/// unless both sides rotate equally relative to their frames. So the angle between the frames of two bonded bodies is
/// made equal to the relative rotation of the bond's two sides, measured in the pose `measured`. A body without an
/// intact bond gets no extra rotation. `is_intact` flags the contact nodes whose bond is not broken.
Vector align_frames(const Model& model, const CorotationalFrames& body_frames, const Pairing& pairing,
                    const std::vector<bool>& is_intact, const Pose& measured, const Pose& pose);

}  // namespace sgbem
