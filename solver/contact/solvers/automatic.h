#pragma once

#include "solver/contact/solvers/active_set.h"

namespace sgbem {

/// The default contact solver: the active-set method, with path following as the fallback when it stalls.
class AutomaticSolver {
 public:
  explicit AutomaticSolver(const ContactOperator& contact) : contact_(contact), tableau_(contact) {}

  /// `state` holds the initial guess. It is overwritten with the solution only if the step is solved.
  ContactOutcome solve(const ContactStep& step, ContactSolution& state);

  /// Improves `state` cheaply by one active-set iteration. Returns the number of nodes switched, or nothing on failure.
  std::optional<int> iterate_once(const ContactStep& step, ContactSolution& state) {
    return active_set_step(contact_, step, tableau_, state);
  }

  /// Returns the change of the solution, at fixed contact status, when `perturbation` is added to the relative motion
  /// of rigidly bonded components and to the force of open and slipping ones. Empty if the equations are singular.
  Tableau::Change respond(const ContactStep& step, const ContactSolution& state, Vector perturbation);

 private:
  ContactOutcome follow_paths(const ContactStep& step, const ContactSolution& start, ContactOutcome outcome,
                              ContactSolution& result);

  const ContactOperator& contact_;
  Tableau tableau_;
  ContactSolution trial_;  ///< workspace, kept to avoid an allocation in each solve
};

}  // namespace sgbem
