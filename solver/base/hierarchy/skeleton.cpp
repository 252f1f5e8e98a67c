#include "solver/base/hierarchy/skeleton.h"

#include <random>

#include "solver/base/platform/vectorised.h"
#include "solver/base/range.h"

namespace sgbem {
namespace {

constexpr int extra_columns = 16;   ///< a random sketch of a matrix has at least this many more columns than rows
constexpr int sketch_nonzeros = 6;  ///< the number of sketch columns to which each column of A is added

SGBEM_VECTORISED void add_column(const double* from, double factor, Eigen::Index size, double* to) {
  for (Eigen::Index i = 0; i < size; ++i) to[i] += factor * from[i];
}

/// Returns A S for a sparse random sign matrix S, or A itself if A is not wide. This sketch has fewer columns than A,
/// and preserves the norm of every linear combination of the rows within a small factor.
Matrix random_sketch(const ConstMatrixView& a) {
  const Eigen::Index part = (a.rows() + extra_columns) / sketch_nonzeros + 1;
  if (a.cols() <= sketch_nonzeros * part) return a;
  Matrix sum = Matrix::Zero(a.rows(), sketch_nonzeros * part);
  std::minstd_rand engine;  // NOLINT(cert-msc51-cpp): a fixed seed makes runs reproducible
  std::uniform_real_distribution size(0.5 / std::sqrt(sketch_nonzeros), 1.5 / std::sqrt(sketch_nonzeros));
  for (Eigen::Index j = 0; j < a.cols(); ++j) {
    for (int k = 0; k < sketch_nonzeros; ++k) {
      const auto draw = static_cast<Eigen::Index>(engine());
      add_column(a.col(j).data(), (draw % 2 == 0 ? 1 : -1) * size(engine), a.rows(),
                 sum.col(k * part + draw / 2 % part).data());
    }
  }
  return sum;
}

}  // namespace

Skeleton::Skeleton(const ConstMatrixView& matrix, double tolerance) {
  if (matrix.rows() == 0) return;
  Matrix a = random_sketch(matrix).transpose();
  rank = pivoted_qr(a, tolerance, order);
  interpolation = a.topRightCorner(rank, count(order) - rank);
  solve_upper(a.topLeftCorner(rank, rank).transpose(), interpolation);
}

}  // namespace sgbem
