#pragma once

#include <vector>
#include "solver/base/placement.h"
#include "solver/bem/structure/bodies.h"

namespace sgbem {

/// The loads and prescribed motions of one step.
struct LoadState {
  double time = 0;
  double motion_fraction = 1;  ///< of the prescribed motions and the interference, while a sudden load comes on
  Vector amplitudes;           ///< of the load patterns
};

/// Where all bodies are. A node at X lies at placement(X + u).
struct Pose {
  std::vector<Placement> driven;  ///< the part of each placement that the supports prescribe
  Vector free;                    ///< how far each free motion has gone
  std::vector<Placement> placements;
  Vector displacement;  ///< u, which is small, in each body's own axes
  Vector places;
  Vector lag;  ///< with viscosity, u less the fictitious displacement
  /// By body: a further turn of its frame, which u takes back. It is empty if no body may lean.
  Vector leans;
};

/// The frames that carry the bodies. A frame has three coordinates: the shift of a pivot along x and y, and the angle
/// about it. Each is the sum of what the supports prescribe, and of free motions that the contacts decide.
///
/// A rigid body is its own frame. So is the grip of a body that has no other support: in that frame the body is
/// clamped, and the grip's loads and motions keep their global directions however far it turns. Any other frame follows
/// the best rigid fit to its body's prescribed displacements. That of an elastic body of revolution moves only along
/// its axis.
class CorotationalFrames {
 public:
  explicit CorotationalFrames(const Structure& structure);

  /// The rigid body or the grip that is the frame, or null.
  const RigidPiece* piece(int body) const { return body_frames_[body].piece; }

  int motions() const { return count(body_of_); }
  int body_of(int motion) const { return body_of_[motion]; }
  /// The range of a body's free motions.
  int first_motion(int body) const { return body_frames_[body].first; }
  int end_motion(int body) const { return body_frames_[body].first + count(body_frames_[body].free); }
  /// A free motion, with displacements of about 1, about the present place of its pivot.
  Motion motion(int motion, const Pose& pose) const;

  /// As drawn.
  Pose start() const;
  /// Moves the frames of a pose to what a drive prescribes. Throws if that is not finite.
  void follow(const LoadState& load_state, Pose& pose) const;
  /// Sets the placements and the places from the other members.
  void place(Pose& pose) const;

  /// The displacement u that the supports prescribe beyond the frames' own motion.
  Vector prescribed(const LoadState& load_state, const Pose& pose) const;

  /// Whether the body's frame may turn away from its grip or its mean motion, to join that of a body glued to it.
  bool may_lean(int body) const { return body_frames_[body].may_lean; }
  /// Adds the part of u that takes back some leans.
  void take_back(const Vector& leans, Vector& displacement) const;

  /// Whether the body has a support that holds one direction only. That direction turns with the frame.
  bool is_guided(int body) const { return body_frames_[body].guided; }

 private:
  struct CorotationalFrame {
    const RigidPiece* piece = nullptr;
    Vec2 pivot;
    double radius = 0;         ///< the lever that makes an angle a length
    std::vector<Motion> free;  ///< shifts, and at most one turn
    int first = 0;
    Matrix drivable;             ///< columns of (x, y, angle radius): what the supports that never move leave open
    std::vector<int> supported;  ///< its nodes that have supports, but for the grips'
    std::vector<const RigidPiece*> grips;
    bool guided = false;
    bool may_lean = false;
  };

  CorotationalFrame frame_of(int body) const;
  void find_motions(int body, CorotationalFrame& frame) const;
  double value_of(const RigidPiece& piece, int axis, const LoadState& load_state) const;
  Placement fit(const CorotationalFrame& frame, const LoadState& load_state, const Vector& targets,
                Placement placement) const;

  const Structure& structure_;
  const Mesh& mesh_;
  std::vector<CorotationalFrame> body_frames_;
  std::vector<int> body_of_;
};

}  // namespace sgbem
