#pragma once

#include <optional>
#include <string>
#include "solver/sliding/mechanism.h"
#include "solver/sliding/moved_model.h"
#include "solver/sliding/position.h"

namespace sgbem {

/// Takes single steps of large sliding. In each it pairs the edges, solves the contact problem and moves the bodies,
/// until that no longer changes the pairing.
class SlidingStepper {
 public:
  struct Result {
    std::optional<Position> position;
    std::string failure;    ///< if there is none
    bool is_final = false;  ///< whether a shorter step would fail as well
    bool jumped = false;    ///< whether a body had to fall or slide some way to find its equilibrium
  };

  /// `moved` is its room to work in.
  /// A step may take thousands of rounds, so `between_rounds` may throw to stop it.
  SlidingStepper(const Mechanism& mechanism, MovedModel& moved, std::function<void()> between_rounds);

  /// Time 0, before any load or interference.
  const Position& unloaded() const { return unloaded_; }
  /// Whether anything acts at time 0.
  bool is_sudden() const;

  /// `guess` is the old position with the step's drive and viscous factor, and with the pose that is expected. A step
  /// that `must_end` is accepted even if its pairing swings between two forms. Throws if a value is not finite.
  Result take(const Position& old, Position guess, bool wears, bool must_end);

 private:
  class Search;

  Proximity::Surfaces surfaces_of(const Position& old, const Drive& drive) const;

  const Mechanism& mechanism_;
  MovedModel& moved_;
  std::function<void()> between_rounds_;
  std::vector<double> interference_;  ///< by pair, its deepest overlap at time 0
  double misfit_ = 0;                 ///< the largest offset on a bond at time 0
  Position unloaded_;
};

}  // namespace sgbem
