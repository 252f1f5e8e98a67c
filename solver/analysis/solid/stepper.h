#pragma once

#include "solver/analysis/preloading.h"
#include "solver/analysis/small_sliding/incremental_solver.h"
#include "solver/analysis/solid/interface.h"
#include "solver/analysis/timeline.h"

namespace sgbem::solid {

/// The small sliding of solids.
class Stepper final : public sgbem::Stepper, private IncrementalSolver {
 public:
  Stepper(const Interface& interface, const Timeline& timeline);

  bool limits_motion() const override { return false; }
  bool start() override;
  SmallSlidingState& state() override { return now_; }
  Attempt attempt(const Step& step) override;
  double attempted_force(int tag) const override;
  void accept(const Step& /*step*/, bool /*jumped*/) override { now_ = std::move(next_); }

 private:
  Vector amplitudes_at(double time) const override { return interface_.structure.loads.amplitudes(time); }
  Vector clearance_at(double time) const override { return interface_.clearance(time); }
  SmallSlidingState unloaded() const override;
  LawEnergies solve_elastic(const SmallSlidingState& old, const Increment& increment, const Vector& amplitudes,
                            SmallSlidingState& now) override;
  Vector interference() const;

  const Interface& interface_;
  const Model& model_ = interface_.model;
  const InterfaceLaws laws_;
  ConeSolver solver_;
  Vector load_slacks_;  ///< by free motion: the fraction of its loads that may be out of balance
  SmallSlidingState now_, next_;
};

Timeline plan_steps(const Model& model);
PreloadedModel preloaded(const Model& model);

}  // namespace sgbem::solid
