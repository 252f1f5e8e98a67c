#pragma once

#include "solver/post/results/frames.h"
#include "solver/post/results/small_sliding_history.h"

namespace sgbem {

/// The frames of small sliding, in which each point of a contact edge always reads the same contact nodes.
class SmallSlidingFrames final : public Frames {
 public:
  SmallSlidingFrames(const SmallSlidingHistory& record, const std::vector<int>& numbers);

 private:
  struct Reader {
    std::vector<ContactSample> samples;
    bool is_crack_tip = false;  ///< both sides end in it, so it has their traction but no jump
    int nearest = -1;           ///< without samples, the other side's nearest element
  };

  void read_bodies(int step, Frame& frame) const override;
  void read_contacts(int step, Frame& frame) const override;
  void read_unpaired(int point, Frame& frame) const;

  const SmallSlidingHistory& record_;
  std::vector<Reader> readers_;  ///< by point of the contact edges
};

}  // namespace sgbem
