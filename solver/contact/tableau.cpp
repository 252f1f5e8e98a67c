#include "solver/contact/tableau.h"

#include "solver/contact/branches.h"
#include "solver/core/range.h"
#include "solver/core/workspace.h"

namespace sgbem {
namespace {

/// A compliance may differ from the tableau's by this fraction of a node's own flexibility. Each correction then gains
/// a digit or so.
constexpr double stale_fraction = 0.1;

}  // namespace

Tableau::Tableau(const ContactOperator& contact)
    : contact_(contact), m_(contact.nodes()), scale_(contact.local.replicate(2, 1)), springs_(contact.motions.cols()) {
  // As stiff as the softest contact that the motion meets.
  const double softest = m_ > 0 ? scale_.maxCoeff() : 1;
  for (int k = 0; k < springs_.size(); ++k) {
    double compliance = 0;
    for (int row = 0; row < 2 * m_; ++row) {
      if (contact.motions(row, k) != 0) compliance = std::max(compliance, scale_[row]);
    }
    springs_[k] = 1 / (compliance > 0 ? compliance : softest);
  }
}

void Tableau::rebuild(const ContactStep& step) {
  const Matrix& motions = contact_.motions;
  const int n = 2 * m_;
  compliance_ = step.compliance;
  if (table_.cols() == 0) table_ = large_matrix(n, n + motions.cols());
  table_.leftCols(n) = contact_.flexibility;
  table_.rightCols(motions.cols()) = motions;
  if (motions.size() > 0)
    table_.leftCols(n).noalias() += (motions * springs_.cwiseInverse().asDiagonal()) * motions.transpose();
  table_.leftCols(n).diagonal() += compliance_;
  table_.array().colwise() *= scale_.array().inverse();
  held_.assign(n, false);
  coupling_ = Vector::Zero(m_);
  bonds_ = Vector::Zero(n);
}

bool Tableau::is_stale(const ContactStep& step) const {
  if (table_.cols() == 0) return true;
  for (int row = 0; row < step.springs.size(); ++row) {
    if (std::abs(step.compliance[row] - compliance_[row]) * step.spring(row) > stale_fraction) return true;
  }
  return ((step.compliance - compliance_).array().abs() > stale_fraction * (compliance_ + scale_).array()).any();
}

bool Tableau::follow(const ContactStep& step, const std::vector<Branch>& branches) {
  std::vector<bool> held(scale_.size());
  for (int i = 0; i < m_; ++i) {
    held[i] = branches[i].closed;
    held[contact_.tangential_row(i)] = branches[i].slip == 0;
  }
  const bool fresh = is_stale(step);
  if (fresh) rebuild(step);
  Vector coupling = coupling_;
  Vector bonds(2 * m_);
  std::vector<int> rows;
  for (int row = 0; row < 2 * m_; ++row) {
    bonds[row] = held[row] ? 0 : step.spring(row) * scale_[row];
    const int i = row - m_;
    // On an open node without a bond P is zero, so any coupling will do.
    if (i >= 0 && (held[row] || held[i])) coupling[i] = branches[i].slip * step.friction[i];
    if (i >= 0 && bonds[i] > 0) coupling[i] = 0;
    if (held[row] != held_[row] || bonds[row] != bonds_[row] || (i >= 0 && coupling[i] != coupling_[i]))
      rows.push_back(row);
  }
  if (rows.empty() && !fresh) return true;
  if (!rows.empty() && !pivot(rows, held, coupling, bonds)) {
    forget();
    return !fresh && follow(step, branches);
  }
  const int motions = count(springs_);
  unresisted_ = unresisted_motions(contact_, step, branches);
  anchor_pull_.resize(motions, motions);
  for (int k = 0; k < motions; ++k) {
    anchor_pull_.col(k) =
        contact_.motions.transpose() * forces_from(Vector::Zero(scale_.size()), table_.rightCols(motions).col(k));
  }
  return true;
}

/// Adds a row's force, times a factor, to a linear form in the present inputs.
void Tableau::add_force(int row, double factor, Eigen::Ref<Vector> sum) const {
  if (held_[row]) {
    sum += factor * table_.row(row).transpose();
  } else {
    sum[row] += factor;
    if (bonds_[row] > 0) sum -= factor * bonds_[row] * table_.row(row).transpose();
  }
}

/// Likewise its relative motion.
void Tableau::add_relative(int row, Eigen::Ref<Vector> sum) const {
  if (held_[row]) {
    sum[row] += 1;
  } else {
    sum += table_.row(row).transpose();
  }
}

/// The names are those of the derivation in the header. X and Y are kept transposed, with a column for each row of R.
bool Tableau::pivot(const std::vector<int>& rows, const std::vector<bool>& held, const Vector& coupling,
                    const Vector& bonds) {
  using Eigen::indexing::all;
  const Eigen::Index k = count(rows);
  if (room_.cols() < 3 * k) room_ = large_matrix(table_.cols(), 3 * k);
  auto x = room_.middleCols(0, k).setZero();
  auto y = room_.middleCols(k, k).setZero();
  for (int j = 0; j < k; ++j) {
    const int row = rows[j];
    const auto force = (held[row] ? y : x).col(j);
    add_force(row, 1, force);
    add_relative(row, (held[row] ? x : y).col(j));
    // A tangential row's force is Q + coupling P, so it also changes with the coupling.
    if (const int node = row - m_; node >= 0 && coupling[node] != coupling_[node]) {
      add_force(node, coupling[node] - coupling_[node], force);
    }
    if (bonds[row] > 0) x.col(j) += bonds[row] * y.col(j);
  }
  Matrix inverse = x(rows, all).transpose();
  if (!invert(inverse)) return false;

  table_(rows, all) = y.transpose();
  auto old_columns = y.topRows(table_.rows());  // Y is in the table now, so its room is free
  auto new_columns = room_.block(0, 2 * k, table_.rows(), k);
  old_columns = table_(all, rows);
  new_columns.noalias() = old_columns * inverse;
  subtract_from_other_columns(rows, new_columns, x);
  table_(all, rows) = new_columns;
  held_ = held;
  coupling_ = coupling;
  bonds_ = bonds;
  return true;
}

/// T_O -= T'_R X_O. The columns R are about to be replaced, so it does no harm to update them too. Only long runs of
/// them are skipped, since one large product is faster than many small ones.
void Tableau::subtract_from_other_columns(const std::vector<int>& rows, const ConstMatrixView& new_columns,
                                          const ConstMatrixView& inputs) {
  constexpr int long_run = 16;
  const auto subtract = [&](Eigen::Index first, Eigen::Index end) {
    if (end == first) return;
    table_.middleCols(first, end - first).noalias() -= new_columns * inputs.middleRows(first, end - first).transpose();
  };
  Eigen::Index done = 0;
  for (int start = 0; start < count(rows);) {
    int length = 1;
    while (start + length < count(rows) && rows[start + length] == rows[start] + length) ++length;
    if (length >= long_run) {
      subtract(done, rows[start]);
      done = rows[start] + length;
    }
    start += length;
  }
  subtract(done, table_.cols());
}

Vector Tableau::forces_from(const Vector& inputs, const Vector& unknowns) const {
  Vector force(2 * m_);
  for (int i = 0; i < m_; ++i) {
    force[i] = held_[i] ? unknowns[i] : inputs[i] - bonds_[i] * unknowns[i];
    const int row = contact_.tangential_row(i);
    force[row] = held_[row] ? unknowns[row] : inputs[row] - bonds_[row] * unknowns[row] - coupling_[i] * force[i];
  }
  return force;
}

/// The motions change by a = s + (pull + anchor_pull s) / springs when the anchors shift by s.
Vector Tableau::anchor_shift(const Vector& imbalance, const Vector& shift, const Vector& pull, double softness) const {
  const Eigen::Index r = springs_.size();
  const Eigen::Index loose = softness > 0 ? 0 : unresisted_.cols();
  const Matrix stretch = springs_.cwiseInverse().asDiagonal() * anchor_pull_;
  const Matrix moved = Matrix::Identity(r, r) + stretch;
  const Vector offset = pull.cwiseQuotient(springs_);
  Matrix system = Matrix::Zero(r + loose, r + loose);
  Vector right(r + loose);
  system.topLeftCorner(r, r) = stretch - softness * moved;
  right.head(r) = softness * offset - offset - imbalance.cwiseQuotient(springs_);
  if (loose > 0) {
    system.topRightCorner(r, loose) = springs_.minCoeff() * springs_.cwiseInverse().asDiagonal() * unresisted_;
    system.bottomLeftCorner(loose, r) = unresisted_.transpose() * moved;
    right.tail(loose) = unresisted_.transpose() * (shift - offset);
  }
  if (!invert(system)) return Vector::Constant(r, std::nan(""));
  return system.topRows(r) * right;
}

Tableau::Change Tableau::solve(const ContactStep& step, const Vector& inputs, const Vector& imbalance,
                               const Vector& shift, double softness) const {
  const int n = 2 * m_;
  Vector scaled = inputs;
  for (int row = 0; row < n; ++row) scaled[row] /= held_[row] ? scale_[row] : 1;
  Vector unknowns = sparse_product(table_.leftCols(n), scaled);
  Change change{forces_from(scaled, unknowns), Vector(), Vector(n)};
  if (springs_.size() > 0) {
    const Vector anchors = anchor_shift(imbalance, shift, contact_.motions.transpose() * change.force, softness);
    unknowns.noalias() += table_.rightCols(anchors.size()) * anchors;
    change.force = forces_from(scaled, unknowns);
    change.motion = anchors + (contact_.motions.transpose() * change.force).cwiseQuotient(springs_);
  }
  for (int row = 0; row < n; ++row) {
    change.relative[row] = (held_[row] ? inputs[row] : unknowns[row] * scale_[row]) +
                           (step.compliance[row] - compliance_[row]) * change.force[row];
  }
  return change;
}

}  // namespace sgbem
