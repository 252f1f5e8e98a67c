#pragma once

#include "solver/analysis/small_sliding/small_sliding_state.h"
#include "solver/analysis/small_sliding/warm_start_cache.h"
#include "solver/analysis/small_sliding/working_set.h"

namespace sgbem {

/// What a model has that MPRGP does not cover, or an empty text.
std::string beyond_mprgp(const Model& model);

/// Takes single steps of any length, on one selection of the contact nodes.
class WorkingSetStepper {
 public:
  WorkingSetStepper(std::shared_ptr<const WorkingSet> selection, int sudden_increments);

  /// Time 0, by the model's initial state. Throws as `advance` does.
  SmallSlidingState start();

  /// One step, of the length `tau`. Throws if a load is not finite or there is no equilibrium.
  SmallSlidingState advance(const SmallSlidingState& old, double time, double tau);

  /// An instant of a narrower selection, on this one.
  SmallSlidingState adopt(const SmallSlidingState& narrow) const;

  /// Whether the step from this instant brings on a sudden load. A shorter one would do the same.
  bool jumps_from(const SmallSlidingState& old) const;

 private:
  /// One solve of the contact problem: a step, or one of the increments that bring on a sudden load.
  struct Increment {
    double time = 0;
    double viscous_factor = 1;  ///< theta = tau / (tau + chi), with u = theta v + (1 - theta) u_old
    Vector amplitudes;
    Vector clearance;
    bool implicit = true;
    bool in_time = true;  ///< or else it only finds the initial state
  };

  bool starts_unloaded() const { return setup_.initial_state == InitialState::unloaded || !sudden_; }
  SmallSlidingState unloaded() const;
  SmallSlidingState bring_on(SmallSlidingState now, double time, bool in_time);
  SmallSlidingState take(const SmallSlidingState& old, const Increment& increment);
  Vector fictitious_amplitudes(const SmallSlidingState& old, const Increment& increment) const;
  ContactStep contact_step(const SmallSlidingState& old, const Increment& increment, const Vector& amplitudes) const;
  LawEnergies solve_with_laws(const SmallSlidingState& old, const Increment& increment, SmallSlidingState& now);

  std::shared_ptr<const WorkingSet> selection_;
  const Interface& interface_;
  const InterfaceLaws& laws_;
  const Loads& loads_;
  const Setup& setup_;
  int sudden_increments_;
  Vector interference_;  ///< by contact node: its pair's deepest overlap at time 0, or its own if it is glued
  bool sudden_ = false;  ///< whether anything acts at time 0
  ContactOperator contact_;
  InterfaceSolver solver_;
  WarmStartCache warm_starts_;
};

}  // namespace sgbem
