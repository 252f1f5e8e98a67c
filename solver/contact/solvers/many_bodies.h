#pragma once

#include <optional>

#include "solver/contact/solvers/substructures.h"
#include "solver/contact/solvers/tableau.h"

namespace sgbem {

/// The contact solver for a flexibility that is stored by bodies. It tries the active-set method, and if that stalls,
/// takes a better start from the interior-point method. The members mean the same as those of `AutomaticSolver`.
///
/// Weak springs hold the rigid motions, and their bases follow the bodies until they carry no force (the proximal-point
/// method). So no basis of the unresisted motions is needed.
class ManyBodySolver {
 public:
  explicit ManyBodySolver(const ContactOperator& contact) : contact_(contact), equations_(contact) {}

  ContactOutcome solve(const ContactStep& step, ContactSolution& state);
  std::optional<int> iterate_once(const ContactStep& step, ContactSolution& state);
  Tableau::Change respond(const ContactStep& step, const ContactSolution& state, Vector inputs);

 private:
  enum class Precision { none, approximate, exact };

  bool factor(const ContactStep& step, const std::vector<Branch>& branches);
  Tableau::Change change_for(const ContactStep& step, Vector inputs, Vector imbalance) const;
  bool correct(const ContactStep& step, const Vector& anchor, ContactSolution& state);
  bool settle(const ContactStep& step, const Vector& anchor, ContactSolution& state);
  Precision solve_with_springs(const ContactStep& step, ContactSolution& state);
  Precision relax_springs(const ContactStep& step, ContactSolution& state, Vector& imbalance);

  const ContactOperator& contact_;
  const int m_ = contact_.nodes();
  Substructures equations_;
  std::vector<Branch> branches_;  ///< those that `equations_` was factored for
  double spring_factor_ = 0;
  int iterations_ = 0;
};

}  // namespace sgbem
