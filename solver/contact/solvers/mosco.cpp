#include "solver/contact/solvers/mosco.h"

#include "solver/contact/solvers/branches.h"

namespace sgbem {
namespace {

constexpr double gradient_tolerance = 1e-11;       ///< tolerance on the projected gradient, over the force scale
constexpr double friction_bound_tolerance = 1e-9;  ///< tolerance on the friction bound, over the force scale
/// Smallest resolvable force, relative to displacement scale / local flexibility. Forces come from differences of
/// displacements, so if all are below this level they are rounding error and the bodies merely touch.
constexpr double force_resolution = 1e-11;

constexpr int max_qp_steps = 50'000;               ///< maximum number of MPRGP steps for one quadratic program
constexpr int max_fixed_point_iterations = 2'000;  ///< maximum number of updates of the friction bound

/// Views of the four blocks of the quadratic program's variables. Each block has one entry per node.
template <typename Values>
struct Variables {
  explicit Variables(Values& all)
      : forward(part(all, 0)), backward(part(all, 1)), penetration(part(all, 2)), opening(part(all, 3)) {}

  static auto part(Values& all, int index) { return all.segment(index * all.size() / 4, all.size() / 4); }

  Eigen::VectorBlock<Values> forward;      ///< alpha + slip, where alpha >= |slip| is Mosco's auxiliary variable
  Eigen::VectorBlock<Values> backward;     ///< alpha - slip, where alpha >= |slip|
  Eigen::VectorBlock<Values> penetration;  ///< beta >= max(0, -gap), Mosco's auxiliary variable
  Eigen::VectorBlock<Values> opening;      ///< penetration + gap
};

/// Moves the unresisted rigid motions back toward zero, stopping where a node would change its contact status.
void reset_unresisted_motions(const ContactOperator& contact, const ContactStep& step, const Matrix& unresisted,
                              ContactSolution& state) {
  if (unresisted.cols() == 0) return;
  const Vector back = -unresisted * (unresisted.transpose() * state.motion);
  const Vector rate = contact.motions * back;
  const BranchCrossing crossing =
      first_crossing(contact, step, state, Vector::Zero(rate.size()), rate, contact.motion_tolerance * back.norm());
  state.motion += std::min(1.0, crossing.distance) * back;
  state.relative += std::min(1.0, crossing.distance) * rate;
}

}  // namespace

double MoscoSolver::resolution(const ContactOperator& contact, const ContactStep& step) {
  return force_resolution * step.displacement_scale / contact.local_flex.minCoeff();
}

bool MoscoSolver::prepare(const ContactStep& step) {
  Vector series = step.compliance;
  normal_part(series) = (tangential_part(series).array() > 0).select(normal_part(series) / 2, 0);
  spring_ = normal_part(step.compliance) - normal_part(series);
  if (stiffness_.size() > 0 && series == series_) return true;
  series_ = series;
  stiffness_.resize(0, 0);
  Matrix factor = contact_.flexibility.dense();
  factor.diagonal() += series;
  if (!cholesky(factor)) return false;
  Matrix stiffness = inverse_from_cholesky(factor);
  const Matrix force_by_motion = stiffness * contact_.motions;
  const Matrix unresisted = null_space(Matrix(contact_.motions), contact_.motion_tolerance);
  motion_by_load_ = contact_.motions.transpose() * force_by_motion +
                    unresisted * unresisted.transpose() / contact_.local_flex.minCoeff();
  if (!invert(motion_by_load_)) return false;
  motion_by_jump_ = motion_by_load_ * force_by_motion.transpose();
  stiffness_ = stiffness - force_by_motion * motion_by_jump_;
  return true;
}

Vector MoscoSolver::jumps(const Vector& variables) const {
  const Eigen::Index m = contact_.nodes();
  Vector jump(2 * m);
  const Variables parts(variables);
  jump << parts.opening - parts.penetration, (parts.forward - parts.backward) / 2;
  return jump;
}

MprgpReport MoscoSolver::minimise(const ContactStep& step, const Vector& bound, double force_scale,
                                  Vector& variables) const {
  const Eigen::Index m = contact_.nodes();
  const auto spread = [&](const Vector& force) {  // maps forces on the jumps to forces on the QP's variables
    Vector result(4 * m);
    result << tangential_part(force) / 2, -tangential_part(force) / 2, -normal_part(force), normal_part(force);
    return result;
  };
  // Jacobi scaling to a unit diagonal, needed because the normal contact stiffness is large.
  const Vector diagonal = stiffness_.diagonal().cwiseMax(1e-3 * contact_.local_flex.cwiseInverse().replicate(2, 1));
  Vector scale(4 * m);
  scale << tangential_part(diagonal) / 4, tangential_part(diagonal) / 4, normal_part(diagonal) + spring_.cwiseInverse(),
      normal_part(diagonal);
  scale = scale.cwiseSqrt().cwiseInverse();

  BoundedQp qp{{}, spread(stiffness_ * step.free_gap + motion_by_jump_.transpose() * step.load), Vector::Zero(4 * m)};
  Variables(qp.linear).forward -= bound / 2;
  Variables(qp.linear).backward -= bound / 2;
  qp.linear = qp.linear.cwiseProduct(scale);
  qp.hessian = [&](const Vector& scaled) {
    const Vector y = scaled.cwiseProduct(scale);
    Vector image = spread(sparse_product(stiffness_, jumps(y)));
    Variables(image).penetration += Variables(y).penetration.cwiseQuotient(spring_);
    return Vector(image.cwiseProduct(scale));
  };
  Vector x = variables.cwiseQuotient(scale);
  const double rounding = 1e-14 * (x.norm() + qp.linear.norm());
  const double tolerance = gradient_tolerance * force_scale * std::sqrt(contact_.local_flex.minCoeff()) + rounding;
  const MprgpReport report = mprgp(qp, tolerance, max_qp_steps, x);
  variables = x.cwiseProduct(scale);
  return report;
}

ContactSolution MoscoSolver::solution_from(const ContactStep& step, const Vector& variables,
                                           const Vector& bound) const {
  const Eigen::Index m = contact_.nodes();
  const Vector jump = jumps(variables);
  const Vector strain = jump - step.free_gap;
  ContactSolution state{stiffness_ * strain - motion_by_jump_.transpose() * step.load,
                        motion_by_jump_ * strain + motion_by_load_ * step.load, jump};
  for (int i = 0; i < m; ++i) {
    const double slip = tangential_part(jump)[i];
    Branch branch{Variables(variables).opening[i] == 0,
                  slip == 0 && bound[i] > 0 ? std::int8_t{0} : direction_of(slip)};
    if (!branch.closed) state.force[i] = 0;
    if (branch.slip == 0 && slips_freely(step, i, branch)) branch.slip = 1;
    state.branches.push_back(branch);
  }
  if (max_abs(state.force) < resolution(contact_, step)) state.force.setZero();
  state.elastic = contact_.flexibility * state.force;
  return state;
}

ContactOutcome MoscoSolver::solve(const ContactStep& step, ContactSolution& state) {
  const Eigen::Index m = contact_.nodes();
  ContactOutcome outcome;
  if (!prepare(step)) return outcome;
  Vector variables(4 * m);
  variables << 2 * tangential_part(state.relative).cwiseMax(0), -2 * tangential_part(state.relative).cwiseMin(0),
      normal_part(state.force).cwiseProduct(spring_), normal_part(state.relative);
  const Vector start = variables;
  double scale = std::max(
      {state.force.cwiseAbs().maxCoeff(), 1e-3 * step.force_scale, step.load_size.sum() / static_cast<double>(m),
       -(normal_part(step.free_gap).array() / contact_.local_flex.array()).minCoeff() / static_cast<double>(m)});
  Vector bound = step.bound + step.friction.cwiseProduct(normal_part(state.force));
  double relaxation = 1;
  Vector last_change = Vector::Zero(m);
  for (int iteration = 0; iteration < max_fixed_point_iterations; ++iteration) {
    const MprgpReport report = minimise(step, bound, scale, variables);
    outcome.iterations += report.steps();
    if (report.end != MprgpReport::End::converged) {
      if (iteration > 0 || step.friction.isZero(0)) return outcome;
      bound = 1e3 * scale * step.friction;  // the old friction bound cannot carry the new load: restart from stick
      variables = start;
      continue;
    }
    ContactSolution result = solution_from(step, variables, bound);
    scale = std::max(result.force.cwiseAbs().maxCoeff(), 1e-3 * scale);
    const Vector change = step.bound + step.friction.cwiseProduct(normal_part(result.force).cwiseMax(0)) - bound;
    if (change.cwiseAbs().maxCoeff() <= friction_bound_tolerance * scale) {
      project_onto_laws(contact_, step, result);
      const Matrix unresisted = unresisted_motions(contact_, resisting_rows(step, result.branches));
      if (unbalanced_force(contact_, step, result, unresisted, false).size() > 0) return outcome;
      reset_unresisted_motions(contact_, step, unresisted, result);
      state = std::move(result);
      outcome.kind = ContactOutcome::Kind::solved;
      return outcome;
    }
    if (change.dot(last_change) < -0.8 * last_change.squaredNorm()) relaxation = std::max(relaxation / 2, 0.05);
    bound += relaxation * change;
    last_change = change;
  }
  return outcome;
}

}  // namespace sgbem
