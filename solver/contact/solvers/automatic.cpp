#include "solver/contact/solvers/automatic.h"

#include <array>

#include "solver/contact/solvers/active_set.h"
#include "solver/contact/solvers/branches.h"
#include "solver/contact/solvers/let_go.h"
#include "solver/contact/solvers/path.h"

namespace sgbem {
namespace {

/// The springs of successive paths. Weak ones leave the branches of the true solution, and stiffer ones are kinder to
/// rounding. Each path anchors them where the last one ended, so their force fades.
constexpr std::array softnesses{1e-7, 1e-9, 1e-5, 1e-7, 1e-3, 1e-11};
constexpr unsigned most_paths = 24;

}  // namespace

ContactOutcome AutomaticSolver::solve(const ContactStep& step, ContactSolution& state) {
  ContactSolution& result = trial_ = state;
  ContactOutcome outcome = iterate_active_sets(contact_, step, tableau_, result);
  // In a convex step, a motion that gains energy without end proves that there is no solution.
  const bool proven = outcome.kind == ContactOutcome::Kind::no_equilibrium && step.friction.isZero(0);
  if (!outcome.solved() && !proven && contact_.nodes() > 0) outcome = follow_paths(step, state, outcome, result);
  if (outcome.solved()) {
    let_go(contact_, step, state.motion, result);
    settle(contact_, step, result);
    std::swap(state, result);
  }
  return outcome;
}

Tableau::Change AutomaticSolver::respond(const ContactStep& step, const ContactSolution& state, Vector nudge) {
  if (!tableau_.follow(step, state.branches)) return {};
  for (int row = 0; row < nudge.size(); ++row) {
    if (tableau_.held(row) && !step.is_tied(row)) nudge[row] = 0;
  }
  const Vector still = Vector::Zero(state.motion.size());
  return tableau_.solve(step, nudge, still, still, 0);
}

ContactOutcome AutomaticSolver::follow_paths(const ContactStep& step, const ContactSolution& start,
                                             ContactOutcome outcome, ContactSolution& result) {
  ContactSolution point = start;
  int iterations = outcome.iterations;
  int runaways = 0;
  for (unsigned path = 0; path < most_paths && runaways < 2 && !outcome.solved(); ++path) {
    PathFollower follower(contact_, step, tableau_, softnesses[path % softnesses.size()], point.motion, path);
    result = point;
    const bool arrived = follower.from_near(result) || follower.from_open(result = point);
    iterations += follower.pivots();
    if (!arrived) continue;
    point = result;
    const ContactOutcome polished = iterate_active_sets(contact_, step, tableau_, result);
    iterations += polished.iterations;
    if (polished.kind != ContactOutcome::Kind::stalled) outcome = polished;
    if (polished.kind == ContactOutcome::Kind::no_equilibrium) ++runaways;
  }
  outcome.iterations = iterations;
  return outcome;
}

}  // namespace sgbem
