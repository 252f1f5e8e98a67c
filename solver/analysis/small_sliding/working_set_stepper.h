#pragma once

#include "solver/analysis/small_sliding/small_sliding_state.h"
#include "solver/analysis/small_sliding/warm_start_cache.h"
#include "solver/analysis/small_sliding/working_set.h"

namespace sgbem {

/// Names the feature of the model that the MPRGP solver does not support, or returns an empty string.
std::string unsupported_by_mprgp(const Model& model);

/// Solves single steps of any length on one fixed subset of the contact nodes, the working set.
class WorkingSetStepper {
 public:
  WorkingSetStepper(std::shared_ptr<const WorkingSet> working_set, int sudden_increments);
  /// Returns the state at time 0, according to the setup's initial state. Throws as `advance` does.
  SmallSlidingState start();
  /// Solves one step of length `tau` that ends at `time`. Throws if a load is not finite or there is no equilibrium.
  SmallSlidingState advance(const SmallSlidingState& old, double time, double tau);
  /// Extends a state from a smaller subset of the contact nodes to this one. The added nodes are open, without history.
  SmallSlidingState extend(const SmallSlidingState& smaller) const;
  /// Whether the step after `old` applies the loads of time 0 instantaneously, as any shorter step would too.
  bool applies_sudden_load(const SmallSlidingState& old) const;

 private:
  /// One solve of the contact problem: a time step, or one increment of a suddenly applied load.
  struct Increment {
    double time = 0;
    double viscous_factor = 1;  ///< step / (step + relaxation time): the elastic solution's weight in the result
    Vector amplitudes;
    Vector clearance;
    bool implicit = true;
    bool in_time = true;  ///< false if the increment only finds the initial state
  };

  bool starts_unloaded() const { return setup_.initial_state == InitialState::unloaded || !is_sudden_; }
  SmallSlidingState unloaded() const;
  SmallSlidingState apply_sudden_load(SmallSlidingState now, double time, bool in_time);
  SmallSlidingState solve_increment(const SmallSlidingState& old, const Increment& increment);
  Vector fictitious_amplitudes(const SmallSlidingState& old, const Increment& increment) const;
  ContactStep contact_step(const SmallSlidingState& old, const Increment& increment, const Vector& amplitudes) const;
  LawEnergies solve_with_laws(const SmallSlidingState& old, const Increment& increment, SmallSlidingState& now);

  std::shared_ptr<const WorkingSet> working_set_;
  const Interface& interface_ = working_set_->interface;
  const InterfaceLaws& laws_ = working_set_->laws;
  const Loads& loads_ = interface_.structure.loads;
  const Setup& setup_ = interface_.model.setup;
  int sudden_increments_;
  Vector interference_;     ///< per contact node: its pair's maximum overlap at time 0, or its own if it is bonded
  bool is_sudden_ = false;  ///< whether a load or an interference acts at time 0
  ContactOperator contact_;
  InterfaceSolver solver_;
  WarmStartCache warm_starts_;
};

}  // namespace sgbem
