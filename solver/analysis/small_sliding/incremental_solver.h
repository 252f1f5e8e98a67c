#pragma once

#include "solver/analysis/small_sliding/small_sliding_state.h"

namespace sgbem {

/// Solves single steps of small sliding, in a plane or a solid model. It turns viscosity, sudden loads and the initial
/// state into a sequence of elastic contact problems, which a subclass solves.
class IncrementalSolver {
 public:
  IncrementalSolver(const IncrementalSolver&) = delete;
  virtual ~IncrementalSolver() = default;

  /// Returns the state at time 0, according to the setup's initial state. Throws as `advance` does.
  SmallSlidingState initial_state();

  /// Solves one step of length `tau` that ends at `time`. Throws if a load is not finite or there is no equilibrium.
  SmallSlidingState advance(const SmallSlidingState& old, double time, double tau);

  /// Whether the step after `old` applies the loads of time 0 instantaneously, as any shorter step would too.
  bool applies_sudden_load(const SmallSlidingState& old) const;

 protected:
  /// One solve of the contact problem: a time step, or one increment of a suddenly applied load.
  struct Increment {
    double time = 0;
    double viscous_factor = 1;  ///< step / (step + relaxation time): the elastic solution's weight in the result
    Vector amplitudes;
    Vector clearance;
    bool implicit = true;
    bool in_time = true;  ///< false if the increment only finds the initial state
  };

  IncrementalSolver(const Setup& setup, int sudden_increments) : setup_(setup), sudden_increments_(sudden_increments) {}

  virtual Vector amplitudes_at(double time) const = 0;
  virtual Vector clearance_at(double time) const = 0;

  /// Returns the stress-free state. Interference counts as a load, so each pair's gaps are increased to remove it.
  virtual SmallSlidingState unloaded() const = 0;

  /// Solves the elastic problem under the load factors `amplitudes`. Stores its response as the fictitious one of
  /// `now`, with the contact values and the laws' state, and returns the laws' energies.
  virtual LawEnergies solve_elastic(const SmallSlidingState& old, const Increment& increment, const Vector& amplitudes,
                                    SmallSlidingState& now) = 0;

  /// Returns a contact problem without its loads on the rigid motions and without the laws' terms. The two jumps are
  /// those of the fictitious loads, and of the rigid motions so far.
  static ContactStep contact_step(const SmallSlidingState& old, const Increment& increment, const Vector& load_jump,
                                  const Vector& rigid_jump);

  bool starts_unloaded() const { return setup_.initial_state == InitialState::unloaded || !is_sudden_; }

  const Setup& setup_;
  std::vector<bool> is_displacement_;  ///< by load factor: whether it prescribes a displacement, and not a force
  bool is_sudden_ = false;             ///< whether a load or an interference acts at time 0

 private:
  SmallSlidingState apply_sudden_load(SmallSlidingState now, double time, bool in_time);
  SmallSlidingState solve_increment(const SmallSlidingState& old, const Increment& increment);
  Vector fictitious_amplitudes(const SmallSlidingState& old, const Increment& increment) const;

  int sudden_increments_;
};

}  // namespace sgbem
