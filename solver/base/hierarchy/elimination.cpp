#include "solver/base/hierarchy/elimination.h"

#include "solver/base/range.h"

namespace sgbem {
namespace {

using Eigen::indexing::all;

/// Rows with a smaller pivot are passed to the parent cluster instead of eliminated. The matrix has entries of order 1.
constexpr double min_pivot = 1e-4;

/// Adds the non-skeleton rows `others[first]`, `others[first + 1]`, ... to the skeleton, the rows that are not
/// eliminated. `others` is a permutation of all non-skeleton rows.
void extend_skeleton(const std::vector<int>& others, int first, Skeleton& skeleton) {
  const std::vector<int> left(others.begin(), others.begin() + first);
  std::vector<int> order(skeleton.order.begin(), skeleton.order.begin() + skeleton.rank);
  for (int k = first; k < first + count(others); ++k)
    order.push_back(skeleton.order[skeleton.rank + others[k % count(others)]]);
  Matrix interpolation = Matrix::Zero(count(order) - first, first);
  interpolation.topRows(skeleton.rank) = skeleton.interpolation(all, left);
  skeleton.rank = count(order) - first;
  skeleton.order = std::move(order);
  skeleton.interpolation = std::move(interpolation);
}

}  // namespace

/// Returns the cluster's diagonal block after the substitution that decouples its non-skeleton rows from other
/// clusters. The order is s (skeleton), r (eliminated), p (prescribed x). The sub-blocks A_rs and A_ps are left
/// invalid.
Matrix ClusterElimination::transformed(const std::array<std::vector<int>, 2>& rows,
                                       const std::array<Skeleton, 2>& skeletons, const Matrix& block) {
  order_.clear();
  for (const int kind : {0, 1}) {
    ranks_[kind] = skeletons[kind].rank;
    interpolation_[kind] = skeletons[kind].interpolation;
    for (int k = 0; k < ranks_[kind]; ++k) order_.push_back(rows[kind][skeletons[kind].order[k]]);
  }
  for (const int kind : {0, 1}) {
    for (int k = ranks_[kind]; k < count(rows[kind]); ++k) order_.push_back(rows[kind][skeletons[kind].order[k]]);
  }
  Matrix a = block(order_, order_);
  const Eigen::Index r = interpolation_[0].cols();
  const Eigen::Index p = interpolation_[1].cols();
  a.middleCols(kept(), r).noalias() -= a.leftCols(ranks_[0]) * interpolation_[0];
  a.rightCols(p).noalias() -= a.middleCols(ranks_[0], ranks_[1]) * interpolation_[1];
  auto rest = a.rightCols(r + p);
  rest.middleRows(kept(), r).noalias() -= interpolation_[0].transpose() * rest.topRows(ranks_[0]);
  rest.bottomRows(p).noalias() -= interpolation_[1].transpose() * rest.middleRows(ranks_[0], ranks_[1]);
  return a;
}

bool ClusterElimination::factor(const std::array<std::vector<int>, 2>& rows, std::array<Skeleton, 2> skeletons,
                                Matrix& block) {
  Matrix a = transformed(rows, skeletons, block);
  if (const Eigen::Index others = interpolation_[0].cols(); kept() > 0 && others > 0) {
    Matrix pivots = a.block(kept(), kept(), others, others);
    std::vector<int> order;
    if (const int rank = pivoted_qr(pivots, min_pivot, order); rank < others) {
      extend_skeleton(order, rank, skeletons[0]);
      a = transformed(rows, skeletons, block);
    }
  }
  const Eigen::Index s = kept();
  const Eigen::Index r = interpolation_[0].cols();
  const Eigen::Index p = interpolation_[1].cols();
  p_columns_ = a.rightCols(p);
  if (!factor_.factor(a.block(s, s, r, r))) return false;
  r_from_s_ = a.block(0, s, s, r).transpose();
  factor_.solve(r_from_s_);
  a.topLeftCorner(s, s).noalias() -= a.block(0, s, s, r) * r_from_s_;
  block = (a.topLeftCorner(s, s) + a.topLeftCorner(s, s).transpose()) / 2;
  return true;
}

Matrix ClusterElimination::reduce(const Matrix& given, SolveState& state) const {
  Matrix& values = state.values = given(order_, all);
  auto unknown = values.topRows(ranks_[0]);
  auto r = values.middleRows(kept(), r_from_s_.rows());
  const auto p = values.bottomRows(p_columns_.cols());
  values.middleRows(ranks_[0], ranks_[1]).noalias() += interpolation_[1] * p;
  r.noalias() -= interpolation_[0].transpose() * unknown;
  r.noalias() -= p_columns_.middleRows(kept(), r.rows()) * p;
  Matrix constant = r_from_s_.transpose() * r;
  constant.noalias() += p_columns_.topRows(kept()) * p;
  factor_.solve(r);
  unknown -= constant.topRows(ranks_[0]);
  state.constant = constant.bottomRows(ranks_[1]);
  return values.topRows(kept());
}

Matrix ClusterElimination::expand(const ConstMatrixView& found, SolveState& state) const {
  if (state.values.size() == 0) state = {Matrix::Zero(size(), found.cols()), Matrix::Zero(ranks_[1], found.cols())};
  Matrix values = std::move(state.values);
  auto unknown = values.topRows(ranks_[0]);
  auto known = values.middleRows(ranks_[0], ranks_[1]);
  auto r = values.middleRows(kept(), r_from_s_.rows());
  unknown = found.topRows(ranks_[0]);
  r.noalias() -= r_from_s_ * values.topRows(kept());
  const Matrix products = p_columns_.transpose() * values;
  known = found.bottomRows(ranks_[1]) + state.constant;
  values.bottomRows(products.rows()) = products + interpolation_[1].transpose() * known;
  unknown.noalias() -= interpolation_[0] * r;
  Matrix result(size(), found.cols());
  result(order_, all) = values;
  return result;
}

}  // namespace sgbem
