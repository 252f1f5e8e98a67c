#include "solver/contact/solvers/tableau.h"

#include "solver/base/heartbeat.h"
#include "solver/base/range.h"
#include "solver/contact/solvers/branches.h"

namespace sgbem {
namespace {

/// Maximum change of a compliance before the tableau is rebuilt, relative to the node's own flexibility. Within it,
/// each step of iterative refinement gains about one digit.
constexpr double stale_tolerance = 0.1;
/// A dense tableau starts as LU factors, and is made explicit once they have served one solve for so many contact
/// nodes. By then the slower solves have cost about as much as that change.
constexpr int nodes_per_solve = 5;
/// Pivoting on more than this fraction of the rows at once costs more than new LU factors.
constexpr double max_pivot_fraction = 0.2;
/// Matrices up to this order are multiplied without BLAS, whose overhead would exceed the arithmetic.
constexpr int max_lazy_order = 8;
/// The run may be stopped whenever the solves have covered so many contact nodes, which takes a fraction of a second.
constexpr int nodes_per_poll = 50'000;

}  // namespace

Tableau::Tableau(const ContactOperator& contact)
    : contact_(contact),
      m_(contact.nodes()),
      problem_{contact, contact.local_flex.replicate(2, 1), motion_springs(contact)},
      storage_((contact.flexibility.nested() != nullptr ? make_factored_tableau : make_bordered_tableau)(problem_)) {}

bool Tableau::is_stale(const ContactStep& step) const {
  if (!is_built_) return true;
  for (int row = 0; row < step.springs.size(); ++row) {
    if (std::abs(step.compliance[row] - compliance_[row]) * step.spring(row) > stale_tolerance) return true;
  }
  return ((step.compliance - compliance_).array().abs() > stale_tolerance * (compliance_ + problem_.scale).array())
      .any();
}

/// Sets `next_` to the inputs of `branches`, and to the rows in which they differ from the present ones.
void Tableau::find_changes(const ContactStep& step, const std::vector<Branch>& branches) {
  auto& [inputs, rows] = next_;
  inputs = inputs_;
  for (int i = 0; i < m_; ++i) {
    const int row = contact_.tangential_row(i);
    const bool closed = branches[i].closed;
    const bool sticks = branches[i].slip == 0;
    inputs.constrained[i] = closed ? 1 : 0;
    inputs.constrained[row] = sticks ? 1 : 0;
    inputs.bond_stiffness[i] = closed ? 0 : step.spring(i) * problem_.scale[i];
    inputs.bond_stiffness[row] = sticks ? 0 : step.spring(row) * problem_.scale[row];
    // Keep an open, unbonded node's old friction coefficient: its normal force is 0, and a change would cost a pivot.
    if (closed || sticks) inputs.coupling[i] = branches[i].slip * step.friction[i];
    if (inputs.bond_stiffness[i] > 0) inputs.coupling[i] = 0;
  }
  rows.clear();
  for (int row = 0; row < 2 * m_; ++row) {
    if (inputs.is_constrained(row) != constrained(row) || inputs.bond_stiffness[row] != inputs_.bond_stiffness[row] ||
        (row >= m_ && inputs.coupling[row - m_] != coupling(row - m_)))
      rows.push_back(row);
  }
}

/// Makes a dense tableau explicit once that pays, and returns to LU factors if the explicit one is `outdated` early.
void Tableau::choose_storage(const std::vector<Branch>& branches, bool outdated) {
  const bool pays = solves_ * nodes_per_solve > m_ && !is_mostly_open(branches);
  if (outdated) solves_ = 0;
  if (contact_.flexibility.nested() != nullptr || pays == is_explicit_ || (is_explicit_ && !outdated)) return;
  is_explicit_ = pays;
  storage_ = (is_explicit_ ? make_pivoted_tableau : make_bordered_tableau)(problem_);
  invalidate();
}

bool Tableau::set_branches(const ContactStep& step, const std::vector<Branch>& branches) {
  if (is_stale(step)) invalidate();
  if (is_built_ && step.springs.size() == 0 && branches == branches_ && step.friction == friction_ && is_explicit_)
    return true;
  if (is_built_) find_changes(step, branches);
  choose_storage(branches, !is_built_ || count(next_.second) > max_pivot_fraction * 2 * m_);
  const bool fresh = !is_built_;
  branches_.clear();
  if (step.springs.size() == 0) branches_ = branches;
  friction_ = step.friction;
  if (fresh) {
    storage_->start(compliance_ = step.compliance);
    inputs_ = {Vector::Zero(compliance_.size()), Vector::Zero(m_), Vector::Zero(compliance_.size())};
    is_built_ = true;
    find_changes(step, branches);
  }
  auto& [inputs, rows] = next_;
  if (rows.empty() && !fresh) return true;
  if (!storage_->change(rows, inputs_, inputs)) {
    invalidate();
    return !fresh && set_branches(step, branches);
  }
  std::swap(inputs_, inputs);
  input_scales_ = (inputs_.constrained.array() > 0).select(problem_.scale.cwiseInverse(), 1);
  resisting_rows_ = resisting_rows(step, branches);
  unresisted_.reset();
  anchor_forces_.resize(springs().size(), springs().size());
  for (int k = 0; k < springs().size(); ++k) {
    inputs_.find_forces(Vector::Zero(compliance_.size()), storage_->anchor_response().col(k), scaled_);
    anchor_forces_.col(k) = contact_.motions.transpose() * scaled_;
  }
  spring_factor_.reset();
  return true;
}

const Matrix& Tableau::unresisted() {
  if (!unresisted_) unresisted_ = unresisted_motions(contact_, resisting_rows_);
  return *unresisted_;
}

/// Computes the map to the base displacements s of the springs that regularise the rigid motions. Those motions are s +
/// (resultant of the contact forces at s = 0 + anchor_forces_ s) / spring stiffness.
void Tableau::prepare_anchor_map(double spring_factor) {
  const Eigen::Index r = springs().size();
  const Eigen::Index nullity = spring_factor > 0 ? 0 : unresisted().cols();
  const Vector spring_compliances = springs().cwiseInverse();
  const auto spring_compliance = spring_compliances.asDiagonal();
  const auto extension = spring_compliance * anchor_forces_;
  const auto motion = Matrix::Identity(r, r) + extension;
  Matrix system = Matrix::Zero(r + nullity, r + nullity);
  Matrix rhs = Matrix::Zero(r + nullity, 3 * r);
  system.topLeftCorner(r, r) = extension - spring_factor * motion;
  rhs.diagonal().head(r) = (spring_factor - 1) * spring_compliances;
  rhs.diagonal(r).head(r) = -spring_compliances;
  if (nullity > 0) {
    system.topRightCorner(r, nullity) = springs().minCoeff() * (spring_compliance * unresisted());
    system.bottomLeftCorner(nullity, r) = unresisted().transpose() * motion;
    rhs.bottomLeftCorner(nullity, r) = -unresisted().transpose() * spring_compliance;
    rhs.bottomRightCorner(nullity, r) = unresisted().transpose();
  }
  if (!invert(system)) system.setConstant(std::nan(""));
  anchor_map_ = r > max_lazy_order ? Matrix(system.topRows(r) * rhs) : Matrix(system.topRows(r).lazyProduct(rhs));
  spring_factor_ = spring_factor;
}

const Tableau::Change& Tableau::solve(const ContactStep& step, const Vector& inputs, const Vector& imbalance,
                                      const Vector& shift, double spring_factor) {
  auto& [force, motion, relative] = change_;
  ++solves_;
  if (unpolled_nodes_ += m_; unpolled_nodes_ > nodes_per_poll) {
    unpolled_nodes_ = 0;
    poll_progress();
  }
  scaled_ = inputs.cwiseProduct(input_scales_);
  storage_->multiply(scaled_, unknowns_);
  inputs_.find_forces(scaled_, unknowns_, force);
  if (const Eigen::Index r = springs().size(); r > 0) {
    if (spring_factor_ != spring_factor) prepare_anchor_map(spring_factor);
    const Vector resultant = contact_.motions.transpose() * force;
    motion = anchor_map_.leftCols(r).lazyProduct(resultant) + anchor_map_.middleCols(r, r).lazyProduct(imbalance);
    if (shift.size() > 0) motion += anchor_map_.rightCols(r).lazyProduct(shift);
    for (int k = 0; k < r; ++k) unknowns_ += motion[k] * storage_->anchor_response().col(k);
    inputs_.find_forces(scaled_, unknowns_, force);
    motion += (contact_.motions.transpose() * force).cwiseQuotient(springs());
  }
  relative = inputs_.constrained.array() * inputs.array() +
             (1 - inputs_.constrained.array()) * unknowns_.array() * problem_.scale.array() +
             (step.compliance - compliance_).array() * force.array();
  return change_;
}

}  // namespace sgbem
