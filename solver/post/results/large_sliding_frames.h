#pragma once

#include "solver/geometry/outline/deformed_curves.h"
#include "solver/post/results/frames.h"
#include "solver/post/results/large_sliding_history.h"

namespace sgbem {

/// The frames of large sliding. A point near a contact reads that step's contact nodes, and any other looks for the
/// nearest point of the other side.
class LargeSlidingFrames final : public Frames {
 public:
  LargeSlidingFrames(const LargeSlidingHistory& record, const std::vector<int>& numbers);

 private:
  void read_bodies(int step, Frame& frame) const override;
  void read_contacts(int step, Frame& frame) const override;
  void read_material_points(const LawState& laws, const Source& source, PointResult& result) const;
  DeformedCurves::Nearest nearest(const DeformedCurves& curves, int node, const ContactEdge& edge) const;
  double slip_since_start(const Pose& pose, int node, const DeformedCurves::Nearest& partner) const;
  int first_far_step(int pair) const;

  const LargeSlidingHistory& record_;
  const Mesh& mesh_;
  std::vector<int> far_steps_;  ///< by pair: from which step on its motion is not small
};

}  // namespace sgbem
