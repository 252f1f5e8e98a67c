#include "solver/base/hierarchy/skeleton.h"

#include <random>

#include "solver/base/range.h"
#include "solver/base/vectorised.h"

namespace sgbem {

namespace {

/// A wide matrix is first folded into this many more columns than it has rows. Each of its columns goes into several,
/// with random signs. That keeps the lengths of all combinations of its rows, within a small factor.
constexpr int spare_columns = 16;
constexpr int folds = 6;

SGBEM_VECTORISED void add_column(const double* from, double factor, Eigen::Index size, double* to) {
  for (Eigen::Index i = 0; i < size; ++i) to[i] += factor * from[i];
}

Matrix folded(const ConstMatrixView& a) {
  const Eigen::Index part = (a.rows() + spare_columns) / folds + 1;
  if (a.cols() <= folds * part) return a;
  Matrix sum = Matrix::Zero(a.rows(), folds * part);
  std::minstd_rand engine;  // NOLINT(cert-msc51-cpp): each run is to give the same answer
  std::uniform_real_distribution size(0.5 / std::sqrt(folds), 1.5 / std::sqrt(folds));
  for (Eigen::Index j = 0; j < a.cols(); ++j) {
    for (int fold = 0; fold < folds; ++fold) {
      const auto draw = static_cast<Eigen::Index>(engine());
      add_column(a.col(j).data(), (draw % 2 == 0 ? 1 : -1) * size(engine), a.rows(),
                 sum.col(fold * part + draw / 2 % part).data());
    }
  }
  return sum;
}

}  // namespace

Skeleton::Skeleton(const ConstMatrixView& matrix, double tolerance) {
  if (matrix.rows() == 0) return;
  Matrix a = folded(matrix).transpose();
  rank = pivoted_factor(a, tolerance, order);
  combinations = a.topRightCorner(rank, count(order) - rank);
  solve_upper(a.topLeftCorner(rank, rank).transpose(), combinations);
}

}  // namespace sgbem
