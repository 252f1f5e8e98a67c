#pragma once

#include "solver/analysis/large_sliding/deformed_model.h"
#include "solver/analysis/large_sliding/large_sliding_state.h"
#include "solver/analysis/large_sliding/multibody_system.h"
#include "solver/analysis/timeline.h"

namespace sgbem {

/// Solves single steps of large sliding by fixed-point iteration: pair the edges, solve the linearised contact problem,
/// move the bodies, and repeat until the pairing no longer changes.
class LargeSlidingStepper final : public Stepper {
 public:
  /// `deformed` is workspace. `check_stop` is called after each iteration, and may throw to interrupt a long step.
  LargeSlidingStepper(const MultibodySystem& system, DeformedModel& deformed, const Timeline& timeline,
                      std::function<void()> check_stop);

  bool limits_motion() const override { return true; }
  bool start() override;
  LargeSlidingState& state() override { return now_; }
  Attempt attempt(const Step& step) override;
  double attempted_force(int tag) const override {
    return next_.contact_state->pairing.normal_force_on(system_.model.mesh, next_.contact_state->force, tag);
  }
  void accept(const Step& step, bool jumped) override;

 private:
  class Iteration;

  LargeSlidingState predict(const Step& step) const;
  BroadPhase::Surfaces surfaces_of(const LargeSlidingState& old, const LoadState& load_state) const;

  const MultibodySystem& system_;
  DeformedModel& deformed_;
  std::function<void()> check_stop_;
  std::vector<double> interference_;  ///< per contact pair: its maximum overlap at time 0
  int travel_refinement_;             ///< divides the distance that a contact zone may travel in one step
  bool is_sudden_ = false;            ///< whether any load, interference or misfit acts at time 0
  LargeSlidingState unloaded_, now_, next_;
  Vector rate_;              ///< the rate of the free motions in the last step, used to predict the next step
  Vector deformation_rate_;  ///< likewise, of the nodal displacements in the bodies' frames
};

}  // namespace sgbem
