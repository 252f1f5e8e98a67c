#pragma once

#include "solver/contact/solvers/active_set.h"
#include "solver/contact/solvers/many_bodies.h"

namespace sgbem {

/// The default contact solver: the active-set method, with path following as the fallback when it stalls. A
/// flexibility that is stored by bodies goes to `ManyBodySolver` first.
class AutomaticSolver {
 public:
  explicit AutomaticSolver(const ContactOperator& contact);

  /// `state` holds the initial guess. It is overwritten with the solution only if the step is solved.
  ContactOutcome solve(const ContactStep& step, ContactSolution& state);

  /// Improves `state` cheaply by one active-set iteration. Returns the number of nodes switched, or nothing on failure.
  std::optional<int> iterate_once(const ContactStep& step, ContactSolution& state);

  /// Returns the change of the solution, at fixed contact status, when `perturbation` is added to the relative motion
  /// of rigidly bonded components and to the force of open and slipping ones. Empty if the equations are singular.
  Tableau::Change respond(const ContactStep& step, const ContactSolution& state, Vector perturbation);

 private:
  /// Solves with the assembled flexibility, after the attempt `first` has failed.
  ContactOutcome solve_densely(const ContactStep& step, ContactSolution& state, const ContactOutcome& first);
  ContactOutcome solve_by_bodies(const ContactStep& step, ContactSolution& state);
  ContactOutcome follow_paths(const ContactStep& step, const ContactSolution& start, ContactOutcome outcome,
                              ContactSolution& result);

  const ContactOperator& contact_;
  std::optional<Tableau> tableau_;
  std::optional<ManyBodySolver> many_bodies_;
  std::unique_ptr<const ContactOperator> dense_contact_;  ///< made by the first call of `solve_densely`
  std::unique_ptr<AutomaticSolver> dense_solver_;
  ContactSolution trial_;  ///< workspace, kept to avoid an allocation in each solve
};

}  // namespace sgbem
