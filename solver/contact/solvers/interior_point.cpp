// S. Mehrotra, On the implementation of a primal-dual interior point method, SIAM Journal on Optimization 2 (1992)
// 575-601. Coulomb's bound depends on the normal force, so the problem is not monotone and convergence is not proven.
#include "solver/contact/solvers/interior_point.h"

#include "solver/base/vec2.h"
#include "solver/contact/solvers/branches.h"

namespace sgbem {
namespace {

/// A step goes at most this fraction of the way to the nearest bound.
constexpr double fraction_to_boundary = 0.99;
/// A shorter step shows that the central path has a turning point.
constexpr double min_interior_step = 1e-3;
/// From this accuracy on, the springs' bases follow the bodies, so that the springs carry no force in the end. Earlier,
/// the barrier would push an unloaded body away for good.
constexpr double proximal_accuracy = 1e-3;
/// Convex problems need about 20 iterations, whatever their size.
constexpr int max_interior_iterations = 150;

}  // namespace

InteriorPoint::InteriorPoint(const ContactOperator& contact, const ContactStep& step, Substructures& equations,
                             const ContactSolution& start, double spring_factor)
    : contact_(contact),
      step_(step),
      equations_(equations),
      anchor_(start.motion),
      spring_factor_(spring_factor),
      active_(3, m_) {
  for (int i = 0; i < m_; ++i) {
    const bool rubs = !step.is_tied(i) && !step.is_tied(m_ + i) && (step.friction[i] > 0 || step.bound[i] > 0);
    active_.col(i) << (step.is_tied(i) ? 0 : 1), (rubs ? 1 : 0), (rubs ? 1 : 0);
  }
  const Vector gaps = (step.free_gap + contact.motions * anchor_).head(m_);
  initialise(std::max({max_abs(start.force), step.load.lpNorm<1>(), -gaps.cwiseQuotient(contact.local_flex).minCoeff(),
                       std::sqrt(tiny)}));
}

/// Starts with all products equal, and with forces and motions that are likely to exceed those of the solution.
void InteriorPoint::initialise(double size) {
  first_size_ = size;
  point_ = {Triples::Constant(3, m_, size), Triples(3, m_), Vector::Zero(Eigen::Index{2} * m_), anchor_};
  for (int i = 0; i < m_; ++i) {
    if (active_(1, i) > 0) point_.reserves.col(i).tail<2>() = friction_bound(step_, i, size);
  }
  point_.motions = active_ * size * (size / point_.reserves);
  const Vector relative = relative_of(point_.motions);
  for (int i = 0; i < m_; ++i) {
    point_.force[i] = active_(0, i) * size + step_.spring_force(i, relative[i]);
    point_.force[m_ + i] = step_.spring_force(m_ + i, 0);
  }
}

/// A frictionless row has no variable for its slip, and gets 0.
Vector InteriorPoint::relative_of(const Triples& motions) const {
  Vector relative(2 * m_);
  relative << motions.row(0).transpose(), (motions.row(1) - motions.row(2)).transpose();
  return relative.cwiseProduct(contact_.local_flex.replicate(2, 1));
}

/// A bond's spring k makes the contact's share of a force change by df + k dw.
NodeEquations InteriorPoint::equations_at(int node) const {
  const Eigen::Array3d ratios = point_.motions.col(node) / point_.reserves.col(node);
  NodeEquations own;
  own.of_force << ratios[0], 0, step_.friction[node] * (ratios[1] - ratios[2]), ratios[1] + ratios[2];
  own.of_relative.diagonal().setConstant(1 / contact_.local_flex[node]);
  if (active_(1, node) == 0 && !step_.is_tied(m_ + node)) {
    own.of_force(1, 1) = 1;
    own.of_relative(1, 1) = 0;
  }
  own.of_relative += own.of_force * Eigen::Vector2d(step_.spring(node), step_.spring(m_ + node)).asDiagonal();
  const Eigen::Vector2d scales(1 / (1 + ratios[0]), 1 / (1 + ratios[1] + ratios[2]));
  return {scales.asDiagonal() * own.of_force, scales.asDiagonal() * own.of_relative};
}

/// Returns Newton's change that makes each product its target, and removes the misfit and the imbalance.
InteriorPoint::Point InteriorPoint::direction(const Triples& targets) const {
  const Triples free = active_ * (targets / point_.reserves - point_.motions);  // the motions' change at fixed forces
  const Triples ratios = point_.motions / point_.reserves;
  Point change{Triples(3, m_), {}, Vector(2 * m_), -imbalance_};
  for (int i = 0; i < m_; ++i) {
    Eigen::Vector2d side(free(0, i) / (1 + ratios(0, i)),
                         (free(1, i) - free(2, i)) / (1 + ratios(1, i) + ratios(2, i)));
    if (active_(1, i) == 0 && !step_.is_tied(m_ + i)) side[1] = step_.spring_force(m_ + i, 0) - point_.force[m_ + i];
    side -= equations_at(i).of_relative * Eigen::Vector2d(misfit_[i], misfit_[m_ + i]);
    std::tie(change.force[i], change.force[m_ + i]) = std::pair(side[0], side[1]);
  }
  equations_.solve(change.force, change.motion);
  Vector shares = change.force;
  const Vector relative = misfit_ + contact_.flexibility * change.force + step_.compliance.cwiseProduct(change.force) +
                          contact_.motions * change.motion;
  for (int row = 0; row < step_.springs.size(); ++row) shares[row] += step_.spring(row) * relative[row];
  for (int i = 0; i < m_; ++i) {
    const double bound = step_.friction[i] * shares[i];
    change.reserves.col(i) << shares[i], bound + shares[m_ + i], bound - shares[m_ + i];
  }
  change.reserves *= active_;
  change.motions = free - ratios * change.reserves;
  return change;
}

double InteriorPoint::longest_step(const Point& change) const {
  const double fastest = std::max((-change.reserves / point_.reserves).maxCoeff(),
                                  (-change.motions / (point_.motions + (1 - active_))).maxCoeff());
  return 1 / std::max(fastest, tiny);
}

double InteriorPoint::mean_product(const Point& change, double length) const {
  return ((point_.reserves + length * change.reserves) * (point_.motions + length * change.motions)).sum() /
         std::max(1.0, active_.sum());
}

bool InteriorPoint::iterate() {
  misfit_ = contact_.flexibility * point_.force + step_.compliance.cwiseProduct(point_.force) +
            contact_.motions * point_.motion + step_.free_gap - relative_of(point_.motions);
  if (std::sqrt((point_.reserves * point_.motions).maxCoeff()) < proximal_accuracy * max_abs(point_.force))
    anchor_ = point_.motion;
  imbalance_ = contact_.motions.transpose() * point_.force + step_.load -
               spring_factor_ * equations_.springs.cwiseProduct(point_.motion - anchor_);
  std::vector<NodeEquations> all(m_);
  for (int i = 0; i < m_; ++i) all[i] = equations_at(i);
  if (!equations_.factor(std::move(all), step_.compliance, spring_factor_)) return false;
  const Point predictor = direction(Triples::Zero(3, m_));
  const double mean = mean_product(predictor, 0);
  const double reach = std::min(1.0, longest_step(predictor));
  const double centring = std::pow(mean_product(predictor, reach) / (mean + tiny), 3);
  const Point change = direction(std::min(centring, 1.0) * mean - reach * predictor.reserves * predictor.motions);
  const double length = std::min(1.0, fraction_to_boundary * longest_step(change));
  point_.reserves += length * change.reserves;
  point_.motions += length * change.motions;
  point_.force += length * change.force;
  point_.motion += length * change.motion;
  infeasibility_ *= 1 - length;
  return length > min_interior_step && point_.force.allFinite() && point_.motions.allFinite();
}

bool InteriorPoint::converge(double accuracy) {
  for (; iterations_ < max_interior_iterations; ++iterations_) {
    // Without any force in the solution, the first size gives the only scale.
    const double allowed = accuracy * std::max(max_abs(point_.force), accuracy * first_size_);
    if (std::sqrt((point_.reserves * point_.motions).maxCoeff()) <= allowed && infeasibility_ * first_size_ <= allowed)
      return true;
    if (!iterate()) return false;
  }
  return false;
}

ContactSolution InteriorPoint::solution() const {
  ContactSolution result{point_.force, point_.motion, {}, contact_.flexibility * point_.force, std::vector<Branch>(m_)};
  update_relative(contact_, step_, result);
  for (int i = 0; i < m_; ++i) {
    const auto moves = point_.motions.col(i) > point_.reserves.col(i);
    Branch& branch = result.branches[i] = {!moves[0], direction_of(result.relative[m_ + i])};
    if (!slips_freely(step_, i, branch) && !moves[1] && !moves[2]) branch.slip = 0;
    if (step_.is_tied(i)) branch = tied_branch(step_, i);
  }
  return result;
}

}  // namespace sgbem
