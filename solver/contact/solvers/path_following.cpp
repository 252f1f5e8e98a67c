#include "solver/contact/solvers/path_following.h"

#include "solver/contact/solvers/branches.h"

namespace sgbem {
namespace {

/// Approximate slack of the contact inequalities at the homotopy's starting point, relative to the typical force. Each
/// node's slack is randomised to avoid degeneracy, where two nodes change status at once.
constexpr double start_margin = 1e-3;

}  // namespace

PathFollower::PathFollower(const ContactOperator& contact, const ContactStep& step, Tableau& tableau,
                           double spring_factor, Vector anchor, unsigned seed)
    : contact_(contact),
      step_(step),
      tableau_(tableau),
      spring_factor_(spring_factor),
      anchor_(std::move(anchor)),
      refines_(seed > 0),
      engine_(seed) {}

double PathFollower::typical_force(const ContactSolution& state) const {
  const int m = contact_.nodes();
  const double by_penetration = -(normal_part(step_.free_gap).array() / contact_.local_flex.array()).minCoeff() / m;
  const double by_load = max_abs(step_.load) / m;
  return std::max(
      {state.force.cwiseAbs().maxCoeff(), start_margin * step_.force_scale, by_penetration, by_load, 1e-100});
}

bool PathFollower::from_near(ContactSolution& state) {
  const int m = contact_.nodes();
  const double margin = start_margin * typical_force(state);
  Vector relative = Vector::Zero(state.force.size());
  for (int i = 0; i < m; ++i) {
    Branch& branch = state.branches[i];
    double& normal = state.force[i];
    double& shear = tangential_part(state.force)[i];
    if (step_.is_tied(i)) continue;
    shear -= step_.spring_force(contact_.tangential_row(i), 0);
    normal = branch.closed ? std::max(normal, 0.0) + margin * random() : 0;
    if (!branch.closed) relative[i] = std::max(state.relative[i], 0.0) + margin * random() * contact_.local_flex[i];
    if (branch.slip == 0 && slips_freely(step_, i, branch)) branch.slip = 1;
    if (branch.slip == 0) {
      const double bound = (1 - start_margin * random()) * friction_bound(step_, i, normal);
      shear = std::clamp(shear, -bound, bound);
    } else {
      shear = slip_force(step_, i, branch, normal);
      tangential_part(relative)[i] = branch.slip * margin * random() * contact_.local_flex[i];
    }
  }
  return follow(state, relative);
}

bool PathFollower::from_open(ContactSolution& state) {
  const int m = contact_.nodes();
  const double margin = typical_force(state) * contact_.local_flex.maxCoeff();
  state.force.setZero();
  state.elastic.setZero();
  state.motion = anchor_ + step_.load.cwiseQuotient(spring_factor_ * tableau_.springs());
  update_relative(contact_, step_, state);
  Vector relative = state.relative;
  const double lift = std::max(0.0, -normal_part(relative).minCoeff()) + margin;
  for (int i = 0; i < m; ++i) {
    relative[i] += lift * random();
    state.branches[i] = {false, step_.bound[i] > 0 ? direction_of(tangential_part(relative)[i]) : std::int8_t{1}};
    tangential_part(state.force)[i] = slip_force(step_, i, state.branches[i], 0);
  }
  return follow(state, relative);
}

/// Adds the bonds to a starting point built for contact alone. The stiffer a bond, the smaller its initial extension.
void PathFollower::add_bonds(ContactSolution& state, Vector& relative) const {
  for (int i = 0; i < contact_.nodes(); ++i) {
    if (step_.is_tied(i)) state.branches[i] = tied_branch(step_, i);
    if (step_.is_tied(i) && state.branches[i].slip != 0) tangential_part(state.force)[i] = 0;
    for (const int row : {i, contact_.tangential_row(i)}) {
      relative[row] /= step_.is_tied(row) ? infinity : 1 + step_.spring(row) * contact_.local_flex[i];
      state.force[row] += step_.spring_force(row, relative[row]);
    }
  }
}

/// Returns the derivative of the solution with respect to the homotopy parameter t, at the current contact statuses.
Tableau::Change PathFollower::rate_of(const Vector& extra_motion, const Vector& imbalance) const {
  Vector inputs = extra_motion;
  for (int row = 0; row < inputs.size(); ++row) inputs[row] *= tableau_.constrained(row) ? 1 : step_.spring(row);
  Tableau::Change rate = tableau_.solve(step_, inputs, imbalance, {}, spring_factor_);
  if (refines_) {
    rate.relative =
        contact_.flexibility * rate.force + step_.compliance.cwiseProduct(rate.force) + contact_.motions * rate.motion;
    for (int row = 0; row < inputs.size(); ++row)
      inputs[row] = tableau_.constrained(row) ? extra_motion[row] - rate.relative[row] : 0;
    const Vector residual = imbalance + contact_.motions.transpose() * rate.force -
                            spring_factor_ * tableau_.springs().cwiseProduct(rate.motion);
    const Tableau::Change& correction = tableau_.solve(step_, inputs, residual, {}, spring_factor_);
    rate = {rate.force + correction.force, rate.motion + correction.motion, rate.relative + correction.relative};
  }
  rate.relative -= extra_motion;
  return rate;
}

/// Follows the path from `state` with the relative motion `relative`. That point solves the step's problem perturbed by
/// `extra_motion` and `imbalance`. The perturbation is scaled by 1 - t, as t goes from 0 to 1.
bool PathFollower::follow(ContactSolution& state, Vector relative) {
  add_bonds(state, relative);
  const int rows = 2 * contact_.nodes();
  state.elastic = contact_.flexibility * state.force;
  update_relative(contact_, step_, state);
  const Vector extra_motion = relative - state.relative;
  const Vector imbalance = contact_.motions.transpose() * state.force + step_.load -
                           spring_factor_ * tableau_.springs().cwiseProduct(state.motion - anchor_);
  state.relative = relative;
  tableau_.invalidate();
  BranchCrossing last;
  double t = 0;
  for (const int max_pivots = pivots_ + 200 + 20 * rows; pivots_ < max_pivots; ++pivots_) {
    if (!tableau_.set_branches(step_, state.branches)) return false;
    const Tableau::Change rate = rate_of(extra_motion, imbalance);
    if (!rate.force.allFinite() || !rate.relative.allFinite()) return false;

    // At a turning point of the path, the node's new contact status holds only if the homotopy parameter t decreases.
    const double direction =
        last.node >= 0 && linear_margin(step_, state.branches[last.node], last, rate.force, rate.relative) < 0 ? -1 : 1;
    last = first_crossing(contact_, step_, state, direction * rate.force, direction * rate.relative, 0, last);
    const bool arrives = direction > 0 && last.distance >= 1 - t;
    if (!arrives && last.node < 0) return false;
    const double advance = arrives ? 1 - t : direction * last.distance;
    t += advance;
    state.force += advance * rate.force;
    state.motion += advance * rate.motion;
    state.relative += advance * rate.relative;
    if (arrives) {
      state.elastic = contact_.flexibility * state.force;
      return true;
    }
    apply_crossing(step_, last, state);
  }
  return false;
}

}  // namespace sgbem
