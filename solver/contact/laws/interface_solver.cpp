#include "solver/contact/laws/interface_solver.h"

#include <utility>

#include "solver/contact/solvers/branches.h"

namespace sgbem {
namespace {

/// MPRGP's solution is accepted if checking it changes no force by more than this fraction of the largest.
constexpr double mprgp_agreement = 1e-5;
/// The maximum number of approximate solves that predict a step's wear.
constexpr int max_wear_predictions = 10;

}  // namespace

void impose(LawTerms terms, const Vector& free_gap, double scale, ContactStep& problem) {
  problem.compliance = terms.compliance / scale;
  problem.friction = std::move(terms.friction);
  problem.bound = std::move(terms.bound);
  problem.springs = scale * terms.springs;
  problem.preload = std::move(terms.preload);
  problem.free_gap = free_gap;
  problem.free_gap.head(terms.recession.size()) += terms.recession / scale;
  problem.free_gap.tail(terms.slip_offset.size()) += terms.slip_offset / scale;
}

InterfaceSolver::InterfaceSolver(const InterfaceLaws& laws, const ContactOperator& contact, bool uses_mprgp)
    : laws_(laws), contact_(contact), automatic_(contact) {
  if (uses_mprgp && contact.nodes() > 0) mosco_.emplace(contact);
}

InterfaceSolver::Result InterfaceSolver::solve(Step& step, ContactSolution& solution) {
  ContactStep& problem = step.problem;
  const Vector free_gap = std::move(problem.free_gap);
  Result result{.trial = laws_.first_trial(step.state, step.last, step.implicit, step.in_time)};
  const Responder respond = [&](const Vector& perturbation) {
    const Tableau::Change change = automatic_.respond(problem, solution, perturbation);
    return values_of(change.force, step.scale * change.relative);
  };
  bool predicts = step.predicts_wear && result.trial.wear.slip.size() > 0;
  for (;;) {
    if (std::exchange(predicts, false)) {
      predict_wear(step, free_gap, solution, result);
    } else {
      impose(laws_.terms(step.state, step.last, result.trial), free_gap, step.scale, problem);
    }
    solve_contact(problem, solution, result);
    if (!result.outcome.solved()) {
      if (result.trial.implicit) return result;
      result.trial.implicit = result.left_scheme = true;
      continue;
    }
    result.values = values_of(solution.force, step.scale * solution.relative);
    result.values.force_resolution = LawTolerance(contact_, problem, solution).max_force();
    if (!step.revises_laws || !laws_.revise(step.state, result.values, respond, result.trial)) return result;
  }
}

/// Solves by MPRGP if selected, and then always by `AutomaticSolver`, which alone verifies the contact laws.
void InterfaceSolver::solve_contact(const ContactStep& problem, ContactSolution& solution, Result& result) {
  const ContactOutcome proposal = mosco_ ? mosco_->solve(problem, solution) : ContactOutcome();
  const Vector proposed = proposal.solved() ? solution.force : Vector();
  result.outcome = automatic_.solve(problem, solution);
  result.iterations += proposal.iterations + result.outcome.iterations;
  if (!mosco_ || !result.outcome.solved()) return;
  const double tolerance = mprgp_agreement * std::max(max_abs(solution.force), problem.force_scale) +
                           MoscoSolver::resolution(contact_, problem);
  result.left_mprgp |= !proposal.solved() || max_abs(solution.force - proposed) > tolerance;
}

/// The wear is revised several times in a step, and only the last solve needs full precision. So the active set and the
/// slip are first iterated together until no node's contact status changes. An unconverged prediction is discarded.
void InterfaceSolver::predict_wear(Step& step, const Vector& free_gap, ContactSolution& solution, Result& result) {
  WearLaw::Trial initial = std::exchange(result.trial.wear, {});
  const LawTerms other_laws = laws_.terms(step.state, step.last, result.trial);
  impose(other_laws, free_gap, step.scale, step.problem);
  const auto assume = [&](const WearLaw::Trial& wear) {
    step.problem.compliance = other_laws.compliance;
    laws_.wear.add_compliance(wear, step.problem.compliance);
    step.problem.compliance /= step.scale;
  };
  WearLaw::Trial guess = step.warm_start != nullptr ? laws_.wear.first_trial(step.warm_start->slip) : initial;
  ContactSolution predicted = step.warm_start != nullptr ? step.warm_start->contact : solution;
  predicted.motion.setZero();
  assume(guess);
  for (int iteration = 1; iteration <= max_wear_predictions; ++iteration) {
    const std::optional<int> switched = automatic_.iterate_once(step.problem, predicted);
    if (!switched) break;
    guess.iteration = 1;
    if (laws_.wear.revise(predicted.force, step.scale * tangential_part(predicted.relative), guess)) assume(guess);
    if (switched > 0) continue;
    result.trial.wear = std::move(guess);
    result.iterations += iteration;
    solution = std::move(predicted);
    return;
  }
  assume(result.trial.wear = std::move(initial));
}

}  // namespace sgbem
