#include "solver/contact/solvers/substructures.h"

#include <map>
#include <queue>

#include "solver/base/heartbeat.h"
#include "solver/base/range.h"
#include "solver/contact/solvers/branches.h"

namespace sgbem {
namespace {

/// A rigid motion is a stable pivot once its stiffness exceeds this fraction of its spring's. Until then it is passed
/// on to the next join.
constexpr double min_motion_pivot = 1e-3;

}  // namespace

Substructures::Substructures(const ContactOperator& contact)
    : springs(motion_springs(contact)), contact_(contact), positions_(2 * m_ + springs.size()) {
  plan_joins();
}

/// Always makes the join with the fewest nodes, which is the minimum-degree ordering.
void Substructures::plan_joins() {
  std::vector<std::array<int, 2>> owners(m_, {-1, -1});  // per node: its one or two substructures
  for (const BodyFlexibility& body : contact_.flexibility.bodies()) {
    for (const int node : body.nodes) owners[node][owners[node][0] < 0 ? 0 : 1] = count(joins_);
    joins_.emplace_back();
  }
  for (int b = 0; b < count(joins_); ++b) {
    for (const int node : contact_.flexibility.bodies()[b].nodes)
      (owners[node][1] < 0 ? joins_[b].inner : joins_[b].outer).push_back(node);
  }
  using Candidate = std::array<int, 3>;  // the number of outer nodes after a join, and its parts
  std::priority_queue<Candidate, std::vector<Candidate>, std::greater<>> candidates;
  const auto propose = [&](int own) {
    std::map<int, int> shared;
    for (const int node : joins_[own].outer) ++shared[owners[node][0] + owners[node][1] - own];
    for (const auto& [other, number] : shared)
      candidates.push({count(joins_[own].outer) + count(joins_[other].outer) - 2 * number, own, other});
  };
  for (int b = 0; b < count(joins_); ++b) propose(b);
  std::vector<bool> is_joined(2 * joins_.size());
  while (!candidates.empty()) {
    const auto [size, a, b] = candidates.top();
    candidates.pop();
    if (is_joined[a] || is_joined[b]) continue;
    is_joined[a] = is_joined[b] = true;
    Join join{{a, b}};
    std::ranges::set_intersection(joins_[a].outer, joins_[b].outer, std::back_inserter(join.inner));
    std::ranges::set_symmetric_difference(joins_[a].outer, joins_[b].outer, std::back_inserter(join.outer));
    for (const int node : join.outer)
      owners[node][owners[node][0] == a || owners[node][0] == b ? 0 : 1] = count(joins_);
    joins_.push_back(std::move(join));
    propose(count(joins_) - 1);
  }
}

/// A motion's unknown is its product with its spring, so that all unknowns are forces.
Substructures::Front Substructures::front_of(const BodyFlexibility& body, double spring_factor) const {
  Front front;
  for (const int node : body.nodes) front.unknowns.insert(front.unknowns.end(), {node, m_ + node});
  const int rows = count(front.unknowns);
  const int motions = count(body.motions);
  for (const int motion : body.motions) front.unknowns.push_back(2 * m_ + motion);
  front.matrix.resize(rows + motions, rows + motions);
  front.matrix.topLeftCorner(rows, rows) = body.matrix;
  front.matrix.bottomRightCorner(motions, motions) = -spring_factor * Matrix::Identity(motions, motions);
  for (int k = 0; k < motions; ++k) {
    for (int i = 0; i < rows; ++i) {
      front.matrix(rows + k, i) = contact_.motions.coeff(front.unknowns[i], body.motions[k]);
      front.matrix(i, rows + k) = front.matrix(rows + k, i) / springs[body.motions[k]];
    }
  }
  return front;
}

/// Orders the unknowns as: the inner nodes, the rigid motions, the outer nodes.
Substructures::Front Substructures::assemble(const Join& join, const std::vector<Front>& parts) {
  Front front;
  for (const int node : join.inner) front.unknowns.insert(front.unknowns.end(), {node, m_ + node});
  for (const Front& part : parts)
    std::ranges::copy_if(part.unknowns, std::back_inserter(front.unknowns), [&](int i) { return i >= 2 * m_; });
  for (const int node : join.outer) front.unknowns.insert(front.unknowns.end(), {node, m_ + node});
  for (int i = 0; i < count(front.unknowns); ++i) positions_[front.unknowns[i]] = i;
  front.matrix = Matrix::Zero(count(front.unknowns), count(front.unknowns));
  for (const Front& part : parts) {
    std::vector<int> targets;
    targets.reserve(part.unknowns.size());
    for (const int unknown : part.unknowns) targets.push_back(positions_[unknown]);
    for (int j = 0; j < count(targets); ++j) {
      for (int i = 0; i < count(targets); ++i) front.matrix(targets[i], targets[j]) += part.matrix(i, j);
    }
  }
  return front;
}

/// Until now the rows of the inner nodes have given their relative motion.
void Substructures::impose_equations(const Join& join, Front& front) const {
  for (Eigen::Index k = 0; k < count(join.inner); ++k) {
    for (const Eigen::Index i : {2 * k, 2 * k + 1}) front.matrix(i, i) += compliance_[front.unknowns[i]];
  }
  for (Eigen::Index j = 0; j < front.matrix.cols(); ++j) {
    for (Eigen::Index k = 0; k < count(join.inner); ++k) {
      auto rows = front.matrix.block<2, 1>(2 * k, j);
      rows = equations_[join.inner[k]].of_relative * rows;
    }
  }
  for (Eigen::Index k = 0; k < count(join.inner); ++k)
    front.matrix.block<2, 2>(2 * k, 2 * k) += equations_[join.inner[k]].of_force;
}

/// Moves the rigid motions that are stable pivots to the start of a front, and returns their number.
int Substructures::order_resisted_motions(Front& front) const {
  const auto motions = std::ranges::count_if(front.unknowns, [&](int i) { return i >= 2 * m_; });
  if (motions == count(front.unknowns)) return count(front.unknowns);  // no later join could resist them
  Matrix rest = front.matrix.topLeftCorner(motions, motions);
  int number = 0;
  for (; number < motions; ++number) {
    const Eigen::Index left = motions - number;
    Eigen::Index best = 0;
    if (!(rest.diagonal().tail(left).cwiseAbs().maxCoeff(&best) > min_motion_pivot)) break;
    best += number;
    std::swap(front.unknowns[number], front.unknowns[best]);
    for (Matrix* matrix : {&rest, &front.matrix}) {
      matrix->row(number).swap(matrix->row(best));
      matrix->col(number).swap(matrix->col(best));
    }
    rest.bottomRightCorner(left - 1, left - 1) -=
        rest.col(number).tail(left - 1).lazyProduct(rest.row(number).tail(left - 1) / rest(number, number)).eval();
  }
  return number;
}

/// Replaces a front by the Schur complement of its first `number` unknowns.
bool Substructures::eliminate(Front& front, int number) {
  if (number == 0) return true;
  const int others = count(front.unknowns) - number;
  Elimination& step = eliminations_.emplace_back();
  step.pivots.assign(front.unknowns.begin(), front.unknowns.begin() + number);
  step.others.assign(front.unknowns.begin() + number, front.unknowns.end());
  if (!invert(step.inverse = front.matrix.topLeftCorner(number, number))) return false;
  step.lower = front.matrix.bottomLeftCorner(others, number);
  step.upper = step.inverse * front.matrix.topRightCorner(number, others);
  front = {step.others, front.matrix.bottomRightCorner(others, others)};
  if (others > 0) front.matrix.noalias() -= step.lower * step.upper;
  return true;
}

bool Substructures::factor(std::vector<NodeEquations> equations, const Vector& compliance, double spring_factor) {
  if (!eliminations_.empty() && spring_factor == spring_factor_ && compliance == compliance_ && equations == equations_)
    return true;
  poll_progress();
  equations_ = std::move(equations);
  compliance_ = compliance;
  spring_factor_ = spring_factor;
  eliminations_.clear();
  std::vector<Front> fronts(joins_.size());
  for (int j = 0; j < count(joins_); ++j) {
    const Join& join = joins_[j];
    std::vector<Front> parts;
    if (join.parts[0] < 0) parts.push_back(front_of(contact_.flexibility.bodies()[j], spring_factor));
    for (const int part : join.parts) {
      if (part >= 0) parts.push_back(std::move(fronts[part]));
    }
    Front& front = fronts[j] = assemble(join, parts);
    impose_equations(join, front);
    if (!eliminate(front, 2 * count(join.inner)) || !eliminate(front, order_resisted_motions(front))) {
      eliminations_.clear();
      return false;
    }
  }
  return true;
}

/// `sums` collects what the eliminated unknowns contribute to the left-hand side of each remaining row.
void Substructures::solve(Vector& rows, Vector& motions) const {
  Vector values(rows.size() + motions.size());
  values << rows, motions;
  Vector sums = Vector::Zero(values.size());
  for (const Elimination& step : eliminations_) {
    Vector own = sums(step.pivots);
    for (Eigen::Index k = 0; k < own.size() && step.pivots[0] < m_; k += 2)
      own.segment<2>(k) = equations_[step.pivots[k]].of_relative * own.segment<2>(k);
    own = sparse_product(step.inverse, values(step.pivots) - own);
    values(step.pivots) = own;
    if (!step.others.empty()) sums(step.others) += step.lower * own;
  }
  for (int k = count(eliminations_) - 1; k >= 0; --k) {
    const auto& step = eliminations_[k];
    if (!step.others.empty()) values(step.pivots) -= step.upper * Vector(values(step.others));
  }
  rows = values.head(rows.size());
  motions = values.tail(motions.size()).cwiseQuotient(springs);
}

}  // namespace sgbem
