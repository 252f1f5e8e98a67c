#pragma once

#include "solver/contact/solvers/active_set.h"

namespace sgbem {

/// The default contact solver: active sets, and path following where they stall.
class AutomaticSolver {
 public:
  explicit AutomaticSolver(const ContactOperator& contact) : contact_(contact), tableau_(contact) {}

  /// Starts from `state`, and replaces it if the step is solved.
  ContactOutcome solve(const ContactStep& step, ContactSolution& state);

  /// Brings `state` nearer to the solution at the least cost; see `iterate_once`.
  std::optional<int> approach(const ContactStep& step, ContactSolution& state) {
    return iterate_once(contact_, step, tableau_, state);
  }

  /// How a solution changes, on its present branches, if `nudge` is added to the relative motion of the tied rows and
  /// to the force of the open and the slipping ones. It is empty if those branches are singular.
  Tableau::Change respond(const ContactStep& step, const ContactSolution& state, Vector nudge);

 private:
  ContactOutcome follow_paths(const ContactStep& step, const ContactSolution& start, ContactOutcome outcome,
                              ContactSolution& result);

  const ContactOperator& contact_;
  Tableau tableau_;
  ContactSolution trial_;  ///< kept only so that each solve need not ask for memory
};

}  // namespace sgbem
