#pragma once

#include "solver/analysis/small_sliding/far_nodes.h"
#include "solver/analysis/small_sliding/working_set_stepper.h"

namespace sgbem {

/// Takes steps on the nodes near contact alone. If any other would close, it selects more and takes the step again. So
/// the answer is that of all nodes.
class SmallSlidingStepper {
 public:
  SmallSlidingStepper(std::shared_ptr<const WorkingSet> all, int sudden_increments);

  /// As in `WorkingSetStepper`.
  SmallSlidingState start();
  SmallSlidingState advance(const SmallSlidingState& old, double time, double tau);
  bool jumps_from(const SmallSlidingState& old) const { return stepper_->jumps_from(old); }

 private:
  SmallSlidingState attempt(const SmallSlidingState* old, const std::function<SmallSlidingState()>& step);
  void select(const Vector& gaps, int more);

  std::shared_ptr<const WorkingSet> all_;
  int sudden_increments_;
  bool is_long_;
  std::vector<bool> chosen_;
  std::shared_ptr<const WorkingSet> near_;
  std::optional<WorkingSetStepper> stepper_;
  std::optional<FarNodes> far_;
};

}  // namespace sgbem
