#include "solver/contact/solvers/many_bodies.h"

#include "solver/base/thresholds.h"
#include "solver/base/vec2.h"
#include "solver/contact/solvers/branches.h"
#include "solver/contact/solvers/interior_point.h"

namespace sgbem {
namespace {

/// The springs' stiffness, over the local stiffness of a contact node. The first is stiff enough that round-off in the
/// loads moves nothing. The others are for slender assemblies, which are softer than it.
constexpr std::array weak_spring_factors{1e-7, 1e-10, 1e-13};
/// The accuracies of the interior-point method at which the active-set method tries to finish. If that never succeeds,
/// a large model takes an iterate of the first accuracy as it is, since path following would crawl.
constexpr std::array crossover_accuracies{1e-5, 1e-8};
/// The active-set method gives up after so many iterations in a row without a new minimum of switched nodes.
constexpr int max_stagnant_settling = 3;
/// The springs' bases follow the bodies while that lowers the imbalance to this fraction.
constexpr double max_proximal_ratio = 0.5;

}  // namespace

/// The rows are those of `Tableau`, with the motions divided by the local flexibility.
bool ManyBodySolver::factor(const ContactStep& step, const std::vector<Branch>& branches) {
  branches_ = branches;
  std::vector<NodeEquations> all(m_);
  for (int i = 0; i < m_; ++i) {
    const auto [closed, slip] = branches[i];
    for (const int k : {0, 1}) {
      const bool is_constrained = k == 0 ? closed : slip == 0;
      all[i].of_force(k, k) = is_constrained ? 0 : 1;
      all[i].of_relative(k, k) = is_constrained ? 1 / contact_.local_flex[i] : step.spring(k * m_ + i);
    }
    all[i].of_force(1, 0) = closed ? slip * step.friction[i] : 0;
  }
  return equations_.factor(std::move(all), step.compliance, spring_factor_);
}

/// `inputs` are the changes of the constrained rows' motions, and of the other rows' forces.
Tableau::Change ManyBodySolver::change_for(const ContactStep& step, Vector inputs, Vector imbalance) const {
  for (int i = 0; i < m_; ++i) {
    if (branches_[i].closed) inputs[i] /= contact_.local_flex[i];
    if (branches_[i].slip == 0) inputs[m_ + i] /= contact_.local_flex[i];
  }
  imbalance *= -1;
  equations_.solve(inputs, imbalance);
  Vector relative = contact_.flexibility * inputs + step.compliance.cwiseProduct(inputs) + contact_.motions * imbalance;
  return {std::move(inputs), std::move(imbalance), std::move(relative)};
}

/// Solves the linear equations of the present branches, with two steps of iterative refinement.
bool ManyBodySolver::correct(const ContactStep& step, const Vector& anchor, ContactSolution& state) {
  if (!factor(step, state.branches)) return false;
  for (int pass = 0; pass < 3; ++pass) {
    update_relative(contact_, step, state);
    Vector inputs = -state.relative;
    for (int i = 0; i < m_; ++i) {
      const Branch branch = state.branches[i];
      const auto surplus = [&](int row) { return state.force[row] - step.spring_force(row, state.relative[row]); };
      if (!branch.closed) inputs[i] = -surplus(i);
      if (branch.slip != 0) inputs[m_ + i] = slip_force(step, i, branch, state.force[i]) - surplus(m_ + i);
    }
    const Tableau::Change change =
        change_for(step, std::move(inputs),
                   contact_.motions.transpose() * state.force + step.load -
                       spring_factor_ * equations_.springs.cwiseProduct(state.motion - anchor));
    state.force += change.force;
    state.motion += change.motion;
    state.elastic = contact_.flexibility * state.force;
  }
  update_relative(contact_, step, state);
  return state.relative.allFinite();
}

/// The active-set method. Returns whether it converged.
bool ManyBodySolver::settle(const ContactStep& step, const Vector& anchor, ContactSolution& state) {
  for (int fewest = m_ + 1, stagnant = 0; stagnant < max_stagnant_settling;) {
    ++iterations_;
    if (!correct(step, anchor, state)) return false;
    const int switched = switch_branches(contact_, step, state);
    if (switched == 0) return true;
    stagnant = switched < fewest ? 0 : stagnant + 1;
    fewest = std::min(fewest, switched);
  }
  return false;
}

/// Solves the step with the springs' bases at the present rigid motions.
ManyBodySolver::Precision ManyBodySolver::solve_with_springs(const ContactStep& step, ContactSolution& state) {
  const ContactSolution start = state;
  if (settle(step, start.motion, state)) return Precision::exact;
  InteriorPoint interior(contact_, step, equations_, start, spring_factor_);
  Precision reached = Precision::none;
  for (const double accuracy : crossover_accuracies) {
    const bool has_converged = interior.converge(accuracy);
    if (has_converged && m_ >= thresholds().compressed_contact) reached = Precision::approximate;
    if (settle(step, start.motion, state = interior.solution())) reached = Precision::exact;
    if (reached == Precision::exact || !has_converged) break;
  }
  iterations_ += interior.iterations();
  if (reached == Precision::approximate) state = interior.solution();
  return reached;
}

/// The proximal-point method: solves the step again and again, so that the springs' forces, `imbalance`, vanish.
ManyBodySolver::Precision ManyBodySolver::relax_springs(const ContactStep& step, ContactSolution& state,
                                                        Vector& imbalance) {
  for (double last = infinity;; last = max_abs(imbalance)) {
    const Precision reached = solve_with_springs(step, state);
    imbalance = contact_.motions.transpose() * state.force + step.load;
    if (reached != Precision::exact || max_abs(imbalance) > max_proximal_ratio * last ||
        max_abs(imbalance) <= ImbalanceTolerance(contact_, step, state, false).floor)
      return reached;
  }
}

ContactOutcome ManyBodySolver::solve(const ContactStep& step, ContactSolution& state) {
  using Kind = ContactOutcome::Kind;
  ContactSolution result = state;
  make_admissible(step, result.branches);
  iterations_ = 0;
  Vector unbalanced;
  std::optional<ContactSolution> accepted;
  for (const double factor : weak_spring_factors) {
    spring_factor_ = factor;
    Vector imbalance;
    const Precision reached = relax_springs(step, result, imbalance);
    if (reached == Precision::none) accepted.reset();
    // The loads' error excuses only an imbalance that weaker springs do not lower, since nothing else resists it.
    if (reached == Precision::none || (accepted && max_abs(imbalance) > max_proximal_ratio * max_abs(unbalanced)))
      break;
    const auto is_balanced = [&](bool allow_load_error) {
      const ImbalanceTolerance tolerance(contact_, step, result, allow_load_error);
      return (imbalance.array().abs() <= tolerance.by_motion.array() + tolerance.floor).all();
    };
    if (is_balanced(true)) accepted = result;
    if (is_balanced(reached == Precision::approximate)) break;
    unbalanced = imbalance;
  }
  if (!accepted) return {unbalanced.size() > 0 ? Kind::no_equilibrium : Kind::stalled, iterations_, unbalanced};
  state = std::move(*accepted);
  project_onto_laws(contact_, step, state);
  return {Kind::solved, iterations_};
}

std::optional<int> ManyBodySolver::iterate_once(const ContactStep& step, ContactSolution& state) {
  spring_factor_ = weak_spring_factors[0];
  make_admissible(step, state.branches);
  if (!correct(step, Vector(state.motion), state)) return std::nullopt;
  return switch_branches(contact_, step, state);
}

Tableau::Change ManyBodySolver::respond(const ContactStep& step, const ContactSolution& state, Vector inputs) {
  if (!factor(step, state.branches)) return {};
  return change_for(step, std::move(inputs), Vector::Zero(state.motion.size()));
}

}  // namespace sgbem
