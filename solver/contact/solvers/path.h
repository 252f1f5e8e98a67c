#pragma once

#include <random>

#include "solver/contact/solvers/tableau.h"

namespace sgbem {

/// Follows the piecewise linear path from a problem that a given point solves to the step's problem, one change of
/// branch at a time, and through folds. The rigid motions hang on weak springs, so that every problem on the way has a
/// solution.
///
/// From a near point, this tracks the physical branch of solutions, and always arrives if the step is convex. From
/// wide open gaps it is Lemke's method, which arrives for any friction, because Coulomb's law makes the problem
/// copositive.
class PathFollower {
 public:
  /// `softness` is the springs' fraction of the tableau's own. They are slack at `anchor`. `seed` varies the path.
  /// With 0 it trusts the tableau, whose rounding can hide a crossing between very unlike bodies.
  PathFollower(const ContactOperator& contact, const ContactStep& step, Tableau& tableau, double softness,
               Vector anchor, unsigned seed);

  /// Each returns whether it arrived, and then leaves the solution in `state`.
  bool from_near(ContactSolution& state);
  bool from_open(ContactSolution& state);

  int pivots() const { return pivots_; }

 private:
  double random();
  double typical_force(const ContactSolution& state) const;
  void add_bonds(ContactSolution& state, Vector& relative) const;
  Tableau::Change rate_of(const Vector& extra_motion, const Vector& imbalance) const;
  bool follow(ContactSolution& state, Vector relative);

  const ContactOperator& contact_;
  const ContactStep& step_;
  Tableau& tableau_;
  double softness_;
  Vector anchor_;
  bool refines_;  ///< whether each rate is corrected once by the flexibility itself
  /// Knuth's 64-bit generator, which costs nothing to seed.
  std::linear_congruential_engine<std::uint64_t, 6364136223846793005U, 1442695040888963407U, 0> engine_;
  int pivots_ = 0;
};

}  // namespace sgbem
