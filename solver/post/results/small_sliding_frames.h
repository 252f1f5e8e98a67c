#pragma once

#include "solver/post/results/frames.h"
#include "solver/post/results/small_sliding_history.h"

namespace sgbem {

/// Recovers the output fields in small sliding, where each output point always interpolates the same contact nodes.
class SmallSlidingFrames final : public Frames {
 public:
  SmallSlidingFrames(const SmallSlidingHistory& solution, const std::vector<int>& numbers);

 private:
  struct Stencil {
    std::vector<ContactSample> samples;
    bool is_crack_tip = false;  ///< both faces share the point, so it has their traction but no displacement jump
    int nearest = -1;           ///< for a point that no contact node covers: the closest element of the opposite side
  };

  void read_contacts(int step, Frame& frame) const override;
  void read_unpaired(int point, Frame& frame) const;

  const SmallSlidingHistory& solution_;
  std::vector<Stencil> stencils_;  ///< by point of the contact edges
};

}  // namespace sgbem
