#include "solver/base/hierarchy/elimination.h"

#include "solver/base/range.h"

namespace sgbem {

namespace {

using Eigen::indexing::all;

/// Rows whose pivots would be smaller stay in the skeleton. The matrix has entries of about 1.
constexpr double least_pivot = 1e-4;

/// Adds some of the other rows to a skeleton: those of `others` from `first` on.
void keep(const std::vector<int>& others, int first, Skeleton& skeleton) {
  const std::vector<int> left(others.begin(), others.begin() + first);
  std::vector<int> order(skeleton.order.begin(), skeleton.order.begin() + skeleton.rank);
  for (int k = first; k < first + count(others); ++k)
    order.push_back(skeleton.order[skeleton.rank + others[k % count(others)]]);
  Matrix combinations = Matrix::Zero(count(order) - first, first);
  combinations.topRows(skeleton.rank) = skeleton.combinations(all, left);
  skeleton.rank = count(order) - first;
  skeleton.order = std::move(order);
  skeleton.combinations = std::move(combinations);
}

}  // namespace

/// The block in the order s, r, p and in the new variables. Its part left of r and below s is not to be used.
Matrix Elimination::transformed(const std::array<std::vector<int>, 2>& rows, const std::array<Skeleton, 2>& skeletons,
                                const Matrix& block) {
  order_.clear();
  for (const int kind : {0, 1}) {
    kept_[kind] = skeletons[kind].rank;
    combinations_[kind] = skeletons[kind].combinations;
    for (int k = 0; k < kept_[kind]; ++k) order_.push_back(rows[kind][skeletons[kind].order[k]]);
  }
  for (const int kind : {0, 1}) {
    for (int k = kept_[kind]; k < count(rows[kind]); ++k) order_.push_back(rows[kind][skeletons[kind].order[k]]);
  }
  Matrix a = block(order_, order_);
  const Eigen::Index r = combinations_[0].cols();
  const Eigen::Index p = combinations_[1].cols();
  a.middleCols(kept(), r).noalias() -= a.leftCols(kept_[0]) * combinations_[0];
  a.rightCols(p).noalias() -= a.middleCols(kept_[0], kept_[1]) * combinations_[1];
  auto rest = a.rightCols(r + p);
  rest.middleRows(kept(), r).noalias() -= combinations_[0].transpose() * rest.topRows(kept_[0]);
  rest.bottomRows(p).noalias() -= combinations_[1].transpose() * rest.middleRows(kept_[0], kept_[1]);
  return a;
}

bool Elimination::factor(const std::array<std::vector<int>, 2>& rows, std::array<Skeleton, 2> skeletons,
                         Matrix& block) {
  Matrix a = transformed(rows, skeletons, block);
  if (const Eigen::Index others = combinations_[0].cols(); kept() > 0 && others > 0) {
    Matrix pivots = a.block(kept(), kept(), others, others);
    std::vector<int> order;
    if (const int rank = pivoted_factor(pivots, least_pivot, order); rank < others) {
      keep(order, rank, skeletons[0]);
      a = transformed(rows, skeletons, block);
    }
  }
  const Eigen::Index s = kept();
  const Eigen::Index r = combinations_[0].cols();
  const Eigen::Index p = combinations_[1].cols();
  by_known_ = a.rightCols(p);
  if (!factor_.factor(a.block(s, s, r, r))) return false;
  by_skeleton_ = a.block(0, s, s, r).transpose();
  factor_.solve(by_skeleton_);
  a.topLeftCorner(s, s).noalias() -= a.block(0, s, s, r) * by_skeleton_;
  block = (a.topLeftCorner(s, s) + a.topLeftCorner(s, s).transpose()) / 2;
  return true;
}

Matrix Elimination::reduce(const Matrix& given, Memory& memory) const {
  Matrix& values = memory.values = given(order_, all);
  auto unknown = values.topRows(kept_[0]);
  auto r = values.middleRows(kept(), by_skeleton_.rows());
  const auto p = values.bottomRows(by_known_.cols());
  values.middleRows(kept_[0], kept_[1]).noalias() += combinations_[1] * p;
  r.noalias() -= combinations_[0].transpose() * unknown;
  r.noalias() -= by_known_.middleRows(kept(), r.rows()) * p;
  Matrix constant = by_skeleton_.transpose() * r;
  constant.noalias() += by_known_.topRows(kept()) * p;
  factor_.solve(r);
  unknown -= constant.topRows(kept_[0]);
  memory.constant = constant.bottomRows(kept_[1]);
  return values.topRows(kept());
}

Matrix Elimination::expand(const ConstMatrixView& found, Memory& memory) const {
  if (memory.values.size() == 0) memory = {Matrix::Zero(size(), found.cols()), Matrix::Zero(kept_[1], found.cols())};
  Matrix values = std::move(memory.values);
  auto unknown = values.topRows(kept_[0]);
  auto known = values.middleRows(kept_[0], kept_[1]);
  auto r = values.middleRows(kept(), by_skeleton_.rows());
  unknown = found.topRows(kept_[0]);
  r.noalias() -= by_skeleton_ * values.topRows(kept());
  const Matrix products = by_known_.transpose() * values;
  known = found.bottomRows(kept_[1]) + memory.constant;
  values.bottomRows(products.rows()) = products + combinations_[1].transpose() * known;
  unknown.noalias() -= combinations_[0] * r;
  Matrix result(size(), found.cols());
  result(order_, all) = values;
  return result;
}

}  // namespace sgbem
