#include "solver/contact/solvers/automatic.h"

#include <array>

#include "solver/base/thresholds.h"
#include "solver/contact/solvers/branches.h"
#include "solver/contact/solvers/path_following.h"

namespace sgbem {
namespace {

/// Stiffness factors of the springs that restrain rigid motions on successive homotopy paths. Soft ones preserve the
/// true contact status; stiffer ones are better conditioned. The springs are unstretched where the last path ended.
constexpr std::array spring_factors{1e-7, 1e-9, 1e-5, 1e-7, 1e-3, 1e-11};
constexpr unsigned max_paths = 24;  ///< maximum number of homotopy paths tried in one step
/// Path following on more contact nodes than this would take many minutes, and over 0.3 GB.
constexpr int max_dense_fallback_nodes = 2000;

/// Whether nothing acts on a system without forces, so that no equation needs to be factorised.
bool is_at_rest(const ContactStep& step, const ContactSolution& state) {
  return step.load.isZero(0) && state.force.isZero(0) && state.motion.isZero(0) && step.springs.size() == 0 &&
         (normal_part(step.free_gap).array() > 0).all() && std::ranges::none_of(state.branches, &Branch::closed);
}

}  // namespace

AutomaticSolver::AutomaticSolver(const ContactOperator& contact) : contact_(contact) {
  if (contact.flexibility.bodies().empty()) {
    tableau_.emplace(contact);
  } else {
    many_bodies_.emplace(contact);
  }
}

ContactOutcome AutomaticSolver::solve(const ContactStep& step, ContactSolution& state) {
  if (many_bodies_ && is_at_rest(step, state)) {
    update_relative(contact_, step, state);
    return {ContactOutcome::Kind::solved, 1};
  }
  if (many_bodies_) return solve_by_bodies(step, state);
  if (dense_solver_) return dense_solver_->solve(step, state);
  ContactSolution& result = trial_ = state;
  ContactOutcome outcome = iterate_active_sets(contact_, step, *tableau_, result);
  // With a fixed friction bound the step is convex, so an energy unbounded below proves that no solution exists.
  const bool proven = outcome.kind == ContactOutcome::Kind::no_equilibrium && step.friction.isZero(0);
  if (!outcome.solved() && !proven && contact_.nodes() > 0) {
    // A single pivot is slow on a compressed matrix, and no faster if most nodes are open.
    if (contact_.flexibility.nested() != nullptr && contact_.nodes() <= max_dense_fallback_nodes &&
        (contact_.nodes() < 2 * thresholds().compressed_contact || is_mostly_open(state.branches)))
      return solve_densely(step, state, outcome);
    outcome = follow_paths(step, state, outcome, result);
  }
  if (outcome.solved()) {
    release_unloaded_contacts(contact_, step, state.motion, result);
    project_onto_laws(contact_, step, result);
    std::swap(state, result);
  }
  return outcome;
}

/// Only path following is sure to find a solution, so it decides where the dense matrix is affordable.
ContactOutcome AutomaticSolver::solve_by_bodies(const ContactStep& step, ContactSolution& state) {
  ContactOutcome first = many_bodies_->solve(step, state);
  if (first.solved() || contact_.nodes() > max_dense_fallback_nodes) return first;
  return solve_densely(step, state, first);
}

ContactOutcome AutomaticSolver::solve_densely(const ContactStep& step, ContactSolution& state,
                                              const ContactOutcome& first) {
  if (!dense_solver_) {
    dense_contact_ = std::make_unique<const ContactOperator>(ContactOperator{
        contact_.flexibility.assembled(), contact_.motions, contact_.local_flex, contact_.motion_tolerance});
    dense_solver_ = std::make_unique<AutomaticSolver>(*dense_contact_);
  }
  ContactOutcome outcome = dense_solver_->solve(step, state);
  outcome.iterations += first.iterations;
  return outcome;
}

std::optional<int> AutomaticSolver::iterate_once(const ContactStep& step, ContactSolution& state) {
  if (many_bodies_) return many_bodies_->iterate_once(step, state);
  if (dense_solver_) return dense_solver_->iterate_once(step, state);
  return active_set_step(contact_, step, *tableau_, state);
}

Tableau::Change AutomaticSolver::respond(const ContactStep& step, const ContactSolution& state, Vector perturbation) {
  for (int i = 0; i < contact_.nodes(); ++i) {
    const int row = contact_.tangential_row(i);
    if (state.branches[i].closed && !step.is_tied(i)) perturbation[i] = 0;
    if (state.branches[i].slip == 0 && !step.is_tied(row)) perturbation[row] = 0;
  }
  if (many_bodies_) return many_bodies_->respond(step, state, std::move(perturbation));
  if (dense_solver_) return dense_solver_->respond(step, state, std::move(perturbation));
  if (!tableau_->set_branches(step, state.branches)) return {};
  const Vector zero = Vector::Zero(state.motion.size());
  return tableau_->solve(step, perturbation, zero, zero, 0);
}

ContactOutcome AutomaticSolver::follow_paths(const ContactStep& step, const ContactSolution& start,
                                             ContactOutcome outcome, ContactSolution& result) {
  ContactSolution point = start;
  int iterations = outcome.iterations;
  int unbounded_paths = 0;
  for (unsigned path = 0; path < max_paths && unbounded_paths < 2 && !outcome.solved(); ++path) {
    PathFollower follower(contact_, step, *tableau_, spring_factors[path % spring_factors.size()], point.motion, path);
    result = point;
    const bool arrived = follower.from_near(result) || follower.from_open(result = point);
    iterations += follower.pivots();
    if (!arrived) continue;
    point = result;
    const ContactOutcome polished = iterate_active_sets(contact_, step, *tableau_, result);
    iterations += polished.iterations;
    if (polished.kind != ContactOutcome::Kind::stalled) outcome = polished;
    if (polished.kind == ContactOutcome::Kind::no_equilibrium) ++unbounded_paths;
  }
  outcome.iterations = iterations;
  return outcome;
}

}  // namespace sgbem
