#pragma once

#include <random>

#include "solver/contact/solvers/tableau.h"

namespace sgbem {

/// Homotopy method. It follows the piecewise linear solution path from a perturbed problem, which the starting point
/// solves, to the step's problem, one branch switch at a time and through turning points. Weak springs restrain the
/// rigid motions, so that every intermediate problem has a solution.
///
/// Started from a nearby state, it tracks the physically continuous solution, and always succeeds on a convex step.
/// Started from wide open gaps it is Lemke's method, which succeeds for any friction since the problem is copositive.
class PathFollower {
 public:
  /// The weak springs have `spring_factor` times the stiffness `Tableau::springs`, and are unstretched at the rigid
  /// motion `anchor`. `seed` randomises the path. Seed 0 also omits iterative refinement, although the tableau's
  /// rounding errors can then hide a crossing between bodies of very different stiffness.
  PathFollower(const ContactOperator& contact, const ContactStep& step, Tableau& tableau, double spring_factor,
               Vector anchor, unsigned seed);

  /// Follow the path from near `state`, or from open gaps. On success, return true with the solution in `state`.
  bool from_near(ContactSolution& state);
  bool from_open(ContactSolution& state);

  int pivots() const { return pivots_; }

 private:
  double random() { return std::uniform_real_distribution(1.0, 2.0)(engine_); }
  double typical_force(const ContactSolution& state) const;
  void add_bonds(ContactSolution& state, Vector& relative) const;
  Tableau::Change rate_of(const Vector& extra_motion, const Vector& imbalance) const;
  bool follow(ContactSolution& state, Vector relative);

  const ContactOperator& contact_;
  const ContactStep& step_;
  Tableau& tableau_;
  double spring_factor_;
  Vector anchor_;
  bool refines_;  ///< whether each path tangent gets one step of iterative refinement with the flexibility matrix
  /// Knuth's 64-bit linear congruential generator, chosen because seeding it is cheap.
  std::linear_congruential_engine<std::uint64_t, 6364136223846793005U, 1442695040888963407U, 0> engine_;
  int pivots_ = 0;
};

}  // namespace sgbem
