#pragma once

#include "solver/results/frames.h"
#include "solver/results/record.h"

namespace sgbem {

/// The frames of small sliding, in which each point of a contact edge always reads the same contact nodes.
class PairedFrames final : public Frames {
 public:
  PairedFrames(const Record& record, const std::vector<int>& numbers);

 private:
  struct Reader {
    std::vector<Sample> samples;
    double wear = 0;            ///< Archard's coefficient
    bool is_crack_tip = false;  ///< both sides end in it, so it has their traction but no jump
    int nearest = -1;           ///< without samples, the other side's nearest element
  };

  void read_bodies(int step, Frame& frame) const override;
  void read_contacts(int step, Frame& frame) const override;
  void read_unpaired(int point, Frame& frame) const;

  const Record& record_;
  std::vector<Reader> readers_;  ///< by point of the contact edges
};

}  // namespace sgbem
