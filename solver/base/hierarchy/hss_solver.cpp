#include "solver/base/hierarchy/hss_solver.h"

#include <atomic>
#include <utility>

namespace sgbem {

using Eigen::indexing::all;

bool HssSolver::factor(const std::vector<Row>& rows) {
  const ClusterTree& tree = matrix_.tree;
  const std::vector<Row> before = std::exchange(rows_, rows);
  std::vector<char> changed(tree.size());
  std::atomic<bool> nonsingular = true;
  tree.upward([&](int c) {
    const std::vector<int>& local = matrix_.parts[c].rows;
    const auto differs = [&](int row) { return before.empty() || before[row] != rows[row]; };
    const int child = tree[c].child;
    if (tree[c].is_leaf() ? std::ranges::none_of(local, differs) : changed[child] + changed[child + 1] == 0) return;
    changed[c] = 1;
    if (nonsingular && !(tree[c].is_leaf() ? factor_leaf(c) : factor_parent(c))) nonsingular = false;
  });
  if (!nonsingular) rows_.clear();
  return nonsingular;
}

bool HssSolver::factor_leaf(int leaf) {
  const HssMatrix::Part& given = matrix_.parts[leaf];
  Part& part = parts_[leaf] = {.unknown = indices_where(given.rows, [&](int row) { return rows_[row].unknown; })};
  part.has_unknowns = !part.unknown.empty();
  if (!part.has_unknowns) return true;
  Matrix equations = given.block(part.unknown, all);
  Matrix outgoing = given.basis;
  for (int j = 0; j < count(part.unknown); ++j)
    equations(j, part.unknown[j]) += rows_[given.rows[part.unknown[j]]].shift;
  for (int i = 1; i < count(given.rows); ++i) {
    if (const double link = rows_[given.rows[i]].link; link != 0) {
      equations.col(i - 1) += link * equations.col(i);
      outgoing.row(i - 1) += link * outgoing.row(i);
    }
  }
  Matrix square = equations(all, part.unknown);
  for (int j = 0; j < count(part.unknown); ++j) square(j, j) += rows_[given.rows[part.unknown[j]]].z_shift;
  if (!part.factor.factor(std::move(square))) return false;
  part.sensitivity = given.basis(part.unknown, all);
  part.factor.solve(part.sensitivity);
  part.response.noalias() = Matrix(outgoing(part.unknown, all)).transpose() * part.sensitivity;
  return true;
}

bool HssSolver::factor_parent(int parent) {
  const HssMatrix::Part& given = matrix_.parts[parent];
  const int child = matrix_.tree[parent].child;
  Part& part = parts_[parent] = {.has_unknowns = parts_[child].has_unknowns || parts_[child + 1].has_unknowns};
  if (!part.has_unknowns) return true;
  const Eigen::Index size = matrix_.rank(child) + matrix_.rank(child + 1);
  Matrix square = Matrix::Identity(size, size);
  part.sensitivity = Matrix::Zero(size, given.basis.cols());
  for (const int k : {0, 1}) {
    if (!parts_[child + k].has_unknowns) continue;
    const auto rows_of = [&](auto& a) { return a.middleRows(k * matrix_.rank(child), matrix_.rank(child + k)); };
    rows_of(square).noalias() += parts_[child + k].response * rows_of(given.block);
    rows_of(part.sensitivity).noalias() = parts_[child + k].response * rows_of(given.basis);
  }
  if (!part.factor.factor(std::move(square))) return false;
  part.factor.solve(part.sensitivity);
  part.response.noalias() = given.basis.transpose() * part.sensitivity;
  return true;
}

/// Converts a leaf's solution variables z to the vector x that the matrix multiplies: x[i] = z[i] + link[i] z[i - 1].
Matrix HssSolver::apply_links(int leaf, Matrix values) const {
  const std::vector<int>& rows = matrix_.parts[leaf].rows;
  for (int i = 1; i < count(rows); ++i) {
    if (rows_[rows[i]].link != 0) values.row(i) += rows_[rows[i]].link * values.row(i - 1);
  }
  return values;
}

/// Returns the product of x with a leaf's diagonal block, to whose diagonal each row's `shift` is added.
Matrix HssSolver::block_product(int leaf, const Matrix& x) const {
  const HssMatrix::Part& given = matrix_.parts[leaf];
  const Vector shifts = Vector::NullaryExpr(x.rows(), [&](Eigen::Index i) { return rows_[given.rows[i]].shift; });
  Matrix sum = shifts.asDiagonal() * x;
  sum.noalias() += given.block * x;
  return sum;
}

/// Solves a leaf's equations as if other clusters contributed nothing, overwriting the right-hand side in the unknown
/// rows of `values` with the solution. Returns the leaf's outgoing coefficients: the solution times its low-rank basis.
Matrix HssSolver::solve_leaf(int leaf, Matrix& values) const {
  const Part& part = parts_[leaf];
  Matrix unknown = values(part.unknown, all);
  values(part.unknown, all).setZero();
  if (part.has_unknowns && !values.isZero(0))
    unknown -= block_product(leaf, apply_links(leaf, values))(part.unknown, all);
  part.factor.solve(unknown);
  values(part.unknown, all) = unknown;
  return matrix_.parts[leaf].basis.transpose() * apply_links(leaf, values);
}

void HssSolver::finish_leaf(int leaf, const Matrix& incoming, Matrix& values) const {
  const Part& part = parts_[leaf];
  if (part.has_unknowns && incoming.size() > 0) values(part.unknown, all) -= Matrix(part.sensitivity * incoming);
  if (count(part.unknown) == values.rows()) return;
  const Matrix unknown = values(part.unknown, all);
  values = block_product(leaf, apply_links(leaf, std::move(values)));
  if (incoming.size() > 0) values.noalias() += matrix_.parts[leaf].basis * incoming;
  values(part.unknown, all) = unknown;
}

void HssSolver::solve(MatrixView values) const {
  const ClusterTree& tree = matrix_.tree;
  std::vector<Matrix> local(tree.size());
  std::vector<Matrix> coeffs(tree.size());  // each cluster's low-rank coefficients: outgoing, later incoming
  tree.upward([&](int c) {
    local[c] =
        tree[c].is_leaf() ? Matrix(values(matrix_.parts[c].rows, all)) : matrix_.stacked(c, coeffs, values.cols());
    if (local[c].isZero(0)) return;
    if (!tree[c].is_leaf() && parts_[c].has_unknowns) parts_[c].factor.solve(local[c]);
    coeffs[c] = tree[c].is_leaf() ? solve_leaf(c, local[c]) : matrix_.parts[c].basis.transpose() * local[c];
  });
  tree.downward([&](int c) {
    if (tree[c].is_leaf()) {
      finish_leaf(c, coeffs[c], local[c]);
      values(matrix_.parts[c].rows, all) = local[c];
      return;
    }
    if (parts_[c].has_unknowns && coeffs[c].size() > 0) local[c].noalias() -= parts_[c].sensitivity * coeffs[c];
    matrix_.propagate_down(c, local[c], coeffs);
  });
}

}  // namespace sgbem
