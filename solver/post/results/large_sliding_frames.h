#pragma once

#include "solver/geometry/outline/deformed_curves.h"
#include "solver/post/results/frames.h"
#include "solver/post/results/large_sliding_history.h"

namespace sgbem {

/// Recovers the output fields in large sliding. A point near a contact interpolates that step's contact nodes. Any
/// other point gets its gap by a closest-point projection onto the opposite side.
class LargeSlidingFrames final : public Frames {
 public:
  LargeSlidingFrames(const LargeSlidingHistory& solution, const std::vector<int>& numbers);

 private:
  std::vector<Placement> placements(int step) const override { return solution_.step(step).placements; }
  void read_contacts(int step, Frame& frame) const override;
  void read_material_points(const LawState& laws, const Source& source, PointResult& result) const;
  DeformedCurves::Nearest nearest(const DeformedCurves& curves, int node, const ContactEdge& edge) const;
  double slip_since_start(const Pose& pose, int node, const DeformedCurves::Nearest& partner) const;
  int first_large_motion_step(int pair) const;

  const LargeSlidingHistory& solution_;
  const Mesh& mesh_;
  std::vector<int> large_motion_steps_;  ///< per pair: the first step in which its relative motion is no longer small
};

}  // namespace sgbem
