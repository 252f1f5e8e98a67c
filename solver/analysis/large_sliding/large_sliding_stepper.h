#pragma once

#include <optional>
#include <string>
#include "solver/analysis/large_sliding/deformed_model.h"
#include "solver/analysis/large_sliding/large_sliding_state.h"
#include "solver/analysis/large_sliding/multibody_system.h"

namespace sgbem {

/// Takes single steps of large sliding. In each it pairs the edges, solves the contact problem and moves the bodies,
/// until that no longer changes the pairing.
class LargeSlidingStepper {
 public:
  struct Result {
    std::optional<LargeSlidingState> position;
    std::string failure;    ///< if there is none
    bool is_final = false;  ///< whether a shorter step would fail as well
    bool jumped = false;    ///< whether a body had to fall or slide some way to find its equilibrium
  };

  /// `moved` is its room to work in.
  /// A step may take thousands of rounds, so `between_rounds` may throw to stop it.
  LargeSlidingStepper(const MultibodySystem& system, DeformedModel& moved, std::function<void()> between_rounds);

  /// Time 0, before any load or interference.
  const LargeSlidingState& unloaded() const { return unloaded_; }
  /// Whether anything acts at time 0.
  bool is_sudden() const;

  /// `guess` is the old position with the step's drive and viscous factor, and with the pose that is expected. A step
  /// that `must_end` is accepted even if its pairing swings between two forms. Throws if a value is not finite.
  Result take(const LargeSlidingState& old, LargeSlidingState guess, bool wears, bool must_end);

 private:
  class Search;

  BroadPhase::Surfaces surfaces_of(const LargeSlidingState& old, const LoadState& load_state) const;

  const MultibodySystem& system_;
  DeformedModel& moved_;
  std::function<void()> between_rounds_;
  std::vector<double> interference_;  ///< by pair, its deepest overlap at time 0
  double misfit_ = 0;                 ///< the largest offset on a bond at time 0
  LargeSlidingState unloaded_;
};

}  // namespace sgbem
