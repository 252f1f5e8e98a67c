#pragma once

#include "solver/checks/deformed.h"
#include "solver/results/frames.h"
#include "solver/sliding/sliding_record.h"

namespace sgbem {

/// The frames of large sliding. A point near a contact reads that step's contact nodes, and any other looks for the
/// nearest point of the other side.
class SlidingFrames final : public Frames {
 public:
  SlidingFrames(const SlidingRecord& record, const std::vector<int>& numbers);

 private:
  void read_bodies(int step, Frame& frame) const override;
  void read_contacts(int step, Frame& frame) const override;
  void read_traces(int step, const Source& source, PointResult& result) const;
  DeformedCurves::Nearest nearest(const DeformedCurves& curves, int node, const ContactEdge& edge) const;
  double slip_since_start(const Pose& pose, int node, const DeformedCurves::Nearest& partner) const;
  int first_far_step(int pair) const;

  const SlidingRecord& record_;
  const Mesh& mesh_;
  std::vector<int> far_steps_;  ///< by pair: from which step on its motion is not small
};

}  // namespace sgbem
