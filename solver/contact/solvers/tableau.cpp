#include "solver/contact/solvers/tableau.h"

#include "solver/base/range.h"
#include "solver/contact/solvers/branches.h"

namespace sgbem {
namespace {

/// A compliance may differ from the tableau's by this fraction of a node's own flexibility. Each correction then gains
/// a digit or so.
constexpr double stale_fraction = 0.1;

/// Each is as stiff as the softest contact that its motion meets.
Vector springs_for(const ContactOperator& contact) {
  const int m = contact.nodes();
  const double softest = m > 0 ? contact.local.maxCoeff() : 1;
  Vector springs(contact.motions.cols());
  for (int k = 0; k < springs.size(); ++k) {
    double compliance = 0;
    for (int row = 0; row < 2 * m; ++row) {
      if (contact.motions(row, k) != 0) compliance = std::max(compliance, contact.local[row < m ? row : row - m]);
    }
    springs[k] = 1 / (compliance > 0 ? compliance : softest);
  }
  return springs;
}

}  // namespace

Tableau::Tableau(const ContactOperator& contact)
    : contact_(contact),
      m_(contact.nodes()),
      problem_{contact, contact.local.replicate(2, 1), springs_for(contact)},
      form_((contact.flexibility.nested() != nullptr ? factored_form : pivoted_form)(problem_)) {}

bool Tableau::is_stale(const ContactStep& step) const {
  if (!is_built_) return true;
  for (int row = 0; row < step.springs.size(); ++row) {
    if (std::abs(step.compliance[row] - compliance_[row]) * step.spring(row) > stale_fraction) return true;
  }
  return ((step.compliance - compliance_).array().abs() > stale_fraction * (compliance_ + problem_.scale).array())
      .any();
}

void Tableau::choose_inputs(const ContactStep& step, const std::vector<Branch>& branches, Inputs& inputs) const {
  inputs = inputs_;
  for (int i = 0; i < m_; ++i) {
    const int row = contact_.tangential_row(i);
    const bool closed = branches[i].closed;
    const bool sticks = branches[i].slip == 0;
    inputs.held[i] = closed ? 1 : 0;
    inputs.held[row] = sticks ? 1 : 0;
    inputs.bonds[i] = closed ? 0 : step.spring(i) * problem_.scale[i];
    inputs.bonds[row] = sticks ? 0 : step.spring(row) * problem_.scale[row];
    // On an open node without a bond P is zero, so any coupling will do.
    if (closed || sticks) inputs.coupling[i] = branches[i].slip * step.friction[i];
    if (inputs.bonds[i] > 0) inputs.coupling[i] = 0;
  }
}

bool Tableau::follow(const ContactStep& step, const std::vector<Branch>& branches) {
  const bool fresh = is_stale(step);
  if (!fresh && step.springs.size() == 0 && branches == branches_ && step.friction == friction_) return true;
  branches_.clear();
  if (step.springs.size() == 0) branches_ = branches;
  friction_ = step.friction;
  if (fresh) {
    form_->start(compliance_ = step.compliance);
    inputs_ = {Vector::Zero(compliance_.size()), Vector::Zero(m_), Vector::Zero(compliance_.size())};
    is_built_ = true;
  }
  auto& [inputs, rows] = next_;
  choose_inputs(step, branches, inputs);
  rows.clear();
  for (int row = 0; row < 2 * m_; ++row) {
    if (inputs.is_held(row) != held(row) || inputs.bonds[row] != inputs_.bonds[row] ||
        (row >= m_ && inputs.coupling[row - m_] != coupling(row - m_)))
      rows.push_back(row);
  }
  if (rows.empty() && !fresh) return true;
  if (!form_->change(rows, inputs_, inputs)) {
    forget();
    return !fresh && follow(step, branches);
  }
  std::swap(inputs_, inputs);
  input_scales_ = (inputs_.held.array() > 0).select(problem_.scale.cwiseInverse(), 1);
  unresisted_ = unresisted_motions(contact_, step, branches);
  anchor_pull_.resize(springs().size(), springs().size());
  for (int k = 0; k < springs().size(); ++k) {
    inputs_.find_forces(Vector::Zero(compliance_.size()), form_->by_anchors().col(k), scaled_);
    anchor_pull_.col(k) = contact_.motions.transpose().lazyProduct(scaled_);
  }
  softness_.reset();
  return true;
}

/// The motions change by a = s + (pull + anchor_pull s) / springs when the anchors shift by s.
void Tableau::prepare_anchors(double softness) {
  const Eigen::Index r = springs().size();
  const Eigen::Index loose = softness > 0 ? 0 : unresisted_.cols();
  const Vector gives = springs().cwiseInverse();
  const auto give = gives.asDiagonal();
  const auto stretch = give * anchor_pull_;
  const auto moved = Matrix::Identity(r, r) + stretch;
  Matrix system = Matrix::Zero(r + loose, r + loose);
  Matrix right = Matrix::Zero(r + loose, 3 * r);
  system.topLeftCorner(r, r) = stretch - softness * moved;
  right.diagonal().head(r) = (softness - 1) * gives;
  right.diagonal(r).head(r) = -gives;
  if (loose > 0) {
    system.topRightCorner(r, loose) = springs().minCoeff() * (give * unresisted_);
    system.bottomLeftCorner(loose, r) = unresisted_.transpose() * moved;
    right.bottomLeftCorner(loose, r) = -unresisted_.transpose() * give;
    right.bottomRightCorner(loose, r) = unresisted_.transpose();
  }
  if (!invert(system)) system.setConstant(std::nan(""));
  anchors_ = system.topRows(r).lazyProduct(right);
  softness_ = softness;
}

const Tableau::Change& Tableau::solve(const ContactStep& step, const Vector& inputs, const Vector& imbalance,
                                      const Vector& shift, double softness) {
  auto& [force, motion, relative] = change_;
  scaled_ = inputs.cwiseProduct(input_scales_);
  form_->multiply(scaled_, unknowns_);
  inputs_.find_forces(scaled_, unknowns_, force);
  if (const Eigen::Index r = springs().size(); r > 0) {
    if (softness_ != softness) prepare_anchors(softness);
    const Vector pull = contact_.motions.transpose().lazyProduct(force);
    motion = anchors_.leftCols(r).lazyProduct(pull) + anchors_.middleCols(r, r).lazyProduct(imbalance);
    if (shift.size() > 0) motion += anchors_.rightCols(r).lazyProduct(shift);
    for (int k = 0; k < r; ++k) unknowns_ += motion[k] * form_->by_anchors().col(k);
    inputs_.find_forces(scaled_, unknowns_, force);
    motion += contact_.motions.transpose().lazyProduct(force).cwiseQuotient(springs());
  }
  relative = inputs_.held.array() * inputs.array() +
             (1 - inputs_.held.array()) * unknowns_.array() * problem_.scale.array() +
             (step.compliance - compliance_).array() * force.array();
  return change_;
}

}  // namespace sgbem
