#include "solver/contact/solvers/path.h"

#include "solver/base/vec2.h"
#include "solver/contact/solvers/branches.h"

namespace sgbem {
namespace {

/// The start lies about this far inside its branches, relative to the forces. The margins are random, so that no two
/// nodes change at once.
constexpr double start_margin = 1e-3;

}  // namespace

PathFollower::PathFollower(const ContactOperator& contact, const ContactStep& step, Tableau& tableau, double softness,
                           Vector anchor, unsigned seed)
    : contact_(contact),
      step_(step),
      tableau_(tableau),
      softness_(softness),
      anchor_(std::move(anchor)),
      refines_(seed > 0),
      engine_(seed) {}

double PathFollower::random() { return std::uniform_real_distribution(1.0, 2.0)(engine_); }

double PathFollower::typical_force(const ContactSolution& state) const {
  const int m = contact_.nodes();
  const double pressed = -(normal_part(step_.free_gap).array() / contact_.local.array()).minCoeff() / m;
  const double loaded = largest(step_.load) / m;
  return std::max({state.force.cwiseAbs().maxCoeff(), start_margin * step_.force_scale, pressed, loaded, 1e-100});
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
    if (!branch.closed) relative[i] = std::max(state.relative[i], 0.0) + margin * random() * contact_.local[i];
    if (branch.slip == 0 && slips_freely(step_, i, branch)) branch.slip = 1;
    if (branch.slip == 0) {
      const double bound = (1 - start_margin * random()) * friction_bound(step_, i, normal);
      shear = std::clamp(shear, -bound, bound);
    } else {
      shear = slip_force(step_, i, branch, normal);
      tangential_part(relative)[i] = branch.slip * margin * random() * contact_.local[i];
    }
  }
  return follow(state, relative);
}

bool PathFollower::from_open(ContactSolution& state) {
  const int m = contact_.nodes();
  const double margin = typical_force(state) * contact_.local.maxCoeff();
  state.force.setZero();
  state.elastic.setZero();
  state.motion = anchor_ + step_.load.cwiseQuotient(softness_ * tableau_.springs());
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

/// Adds the bonds to a start that only knows the contact. A stiff spring starts less far from its rest.
void PathFollower::add_bonds(ContactSolution& state, Vector& relative) const {
  for (int i = 0; i < contact_.nodes(); ++i) {
    if (step_.is_tied(i)) state.branches[i] = tied_branch(step_, i);
    if (step_.is_tied(i) && state.branches[i].slip != 0) tangential_part(state.force)[i] = 0;
    for (const int row : {i, contact_.tangential_row(i)}) {
      relative[row] /= step_.is_tied(row) ? infinity : 1 + step_.spring(row) * contact_.local[i];
      state.force[row] += step_.spring_force(row, relative[row]);
    }
  }
}

/// How the solution on the present branches changes as the extra terms fade.
Tableau::Change PathFollower::rate_of(const Vector& extra_motion, const Vector& imbalance) const {
  Vector inputs = extra_motion;
  for (int row = 0; row < inputs.size(); ++row) inputs[row] *= tableau_.held(row) ? 1 : step_.spring(row);
  Tableau::Change rate = tableau_.solve(step_, inputs, imbalance, {}, softness_);
  if (refines_) {
    rate.relative =
        contact_.flexibility * rate.force + step_.compliance.cwiseProduct(rate.force) + contact_.motions * rate.motion;
    for (int row = 0; row < inputs.size(); ++row)
      inputs[row] = tableau_.held(row) ? extra_motion[row] - rate.relative[row] : 0;
    const Vector left = imbalance + contact_.motions.transpose() * rate.force -
                        softness_ * tableau_.springs().cwiseProduct(rate.motion);
    const Tableau::Change& correction = tableau_.solve(step_, inputs, left, {}, softness_);
    rate = {rate.force + correction.force, rate.motion + correction.motion, rate.relative + correction.relative};
  }
  rate.relative -= extra_motion;
  return rate;
}

/// The start solves the step's problem with two extra terms, which then fade as t goes from 0 to 1.
bool PathFollower::follow(ContactSolution& state, Vector relative) {
  add_bonds(state, relative);
  const int rows = 2 * contact_.nodes();
  state.elastic = contact_.flexibility * state.force;
  update_relative(contact_, step_, state);
  const Vector extra_motion = relative - state.relative;
  const Vector imbalance = contact_.motions.transpose() * state.force + step_.load -
                           softness_ * tableau_.springs().cwiseProduct(state.motion - anchor_);
  state.relative = relative;
  tableau_.forget();
  Crossing last;
  double t = 0;
  for (const int most = pivots_ + 200 + 20 * rows; pivots_ < most; ++pivots_) {
    if (!tableau_.follow(step_, state.branches)) return false;
    const Tableau::Change rate = rate_of(extra_motion, imbalance);
    if (!rate.force.allFinite() || !rate.relative.allFinite()) return false;

    // At a fold, the way into the new branch leads back in t.
    const double way = last.node >= 0 && margin_rate(step_, state, last, rate.force, rate.relative) < 0 ? -1 : 1;
    last = first_crossing(contact_, step_, state, way * rate.force, way * rate.relative, 0, last);
    const bool arrives = way > 0 && last.distance >= 1 - t;
    if (!arrives && last.node < 0) return false;
    const double advance = arrives ? 1 - t : way * last.distance;
    t += advance;
    state.force += advance * rate.force;
    state.motion += advance * rate.motion;
    state.relative += advance * rate.relative;
    if (arrives) {
      state.elastic = contact_.flexibility * state.force;
      return true;
    }
    pass(step_, last, state);
  }
  return false;
}

}  // namespace sgbem
