#pragma once

#include "solver/analysis/small_sliding/excluded_nodes.h"
#include "solver/analysis/small_sliding/working_set_stepper.h"
#include "solver/analysis/timeline.h"

namespace sgbem {

/// Solves each step on a working set: the contact nodes with the smallest gaps. If an excluded node would close, the
/// set is enlarged and the step repeated, so the result is the same as with all nodes.
class SmallSlidingStepper final : public Stepper {
 public:
  SmallSlidingStepper(std::shared_ptr<const WorkingSet> all, const Timeline& timeline);

  bool limits_motion() const override { return false; }
  /// Returns to time 0. The controller need not apply the loads of time 0 in increments: the first step does so.
  bool start() override;
  SmallSlidingState& state() override { return now_; }
  Attempt attempt(const Step& step) override;
  double attempted_force(int tag) const override {
    return next_.working_set->interface.pairing.normal_force_on(all_->interface.model.mesh, next_.contact.force, tag);
  }
  void accept(const Step& /*step*/, bool /*jumped*/) override { now_ = std::move(next_); }

 private:
  SmallSlidingState solve_and_enlarge(const SmallSlidingState* old, const std::function<SmallSlidingState()>& step);
  void enlarge_working_set(const Vector& gaps, int more);

  std::shared_ptr<const WorkingSet> all_;
  int sudden_increments_;
  bool is_long_;
  std::vector<bool> chosen_;
  std::shared_ptr<const WorkingSet> working_set_;
  std::optional<WorkingSetStepper> stepper_;
  std::optional<ExcludedNodes> excluded_;
  SmallSlidingState now_, next_;
};

}  // namespace sgbem
