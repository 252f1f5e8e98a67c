#pragma once

#include "solver/analysis/large_sliding/deformed_model.h"
#include "solver/analysis/large_sliding/large_sliding_state.h"
#include "solver/analysis/large_sliding/multibody_system.h"
#include "solver/analysis/timeline.h"

namespace sgbem {

/// Takes single steps of large sliding. In each it pairs the edges, solves the contact problem and moves the bodies,
/// until that no longer changes the pairing.
class LargeSlidingStepper final : public Stepper {
 public:
  /// `moved` is scratch space. A step may take thousands of iterations, so `between_rounds` may throw to stop it.
  LargeSlidingStepper(const MultibodySystem& system, DeformedModel& moved, const Timeline& timeline,
                      std::function<void()> between_rounds);

  bool limits_motion() const override { return true; }
  bool start() override;
  LargeSlidingState& state() override { return now_; }
  Attempt attempt(const Step& step) override;
  void accept(const Step& step, bool jumped) override;

 private:
  class Search;

  LargeSlidingState predict(const Step& step) const;
  BroadPhase::Surfaces surfaces_of(const LargeSlidingState& old, const LoadState& load_state) const;

  const MultibodySystem& system_;
  DeformedModel& moved_;
  std::function<void()> between_rounds_;
  std::vector<double> interference_;  ///< by pair, its deepest overlap at time 0
  int travel_parts_;                  ///< see `Timeline`
  bool is_sudden_ = false;            ///< whether any load, interference or misfit acts at time 0
  LargeSlidingState unloaded_, now_, next_;
  Vector rate_;  ///< of the free motions in the last step, from which the next step is extrapolated
};

}  // namespace sgbem
