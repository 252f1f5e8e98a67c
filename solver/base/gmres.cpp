#include "solver/base/gmres.h"

#include "solver/base/heartbeat.h"

namespace sgbem {

/// Givens rotations keep the Hessenberg matrix triangular.
std::optional<Vector> gmres(const std::function<Vector(const Vector&)>& product, const Vector& b, double tolerance,
                            int max_iterations) {
  if (b.isZero(0)) return b;
  Matrix basis(b.size(), max_iterations + 1);
  Matrix transposed(max_iterations, max_iterations);
  Vector cosines(max_iterations), sines(max_iterations);
  Vector residuals = b.norm() * Vector::Unit(max_iterations + 1, 0);
  basis.col(0) = b.normalized();
  for (int k = 0; k < max_iterations; ++k) {
    Vector next = product(basis.col(k));
    Vector column(k + 1);
    for (int i = 0; i <= k; ++i) {
      column[i] = basis.col(i).dot(next);
      next -= column[i] * basis.col(i);
    }
    for (int i = 0; i < k; ++i) {
      const double upper = column[i];
      column[i] = cosines[i] * upper + sines[i] * column[i + 1];
      column[i + 1] = cosines[i] * column[i + 1] - sines[i] * upper;
    }
    const double pivot = std::hypot(column[k], next.norm());
    cosines[k] = column[k] / pivot;
    sines[k] = next.norm() / pivot;
    column[k] = pivot;
    transposed.row(k).head(k + 1) = column;
    residuals[k + 1] = -sines[k] * residuals[k];
    residuals[k] *= cosines[k];
    if (std::abs(residuals[k + 1]) <= tolerance * b.norm()) {
      solve_upper(transposed.topLeftCorner(k + 1, k + 1), residuals.head(k + 1));
      return basis.leftCols(k + 1) * residuals.head(k + 1);
    }
    basis.col(k + 1) = next.normalized();
    poll_progress();
  }
  return std::nullopt;
}

}  // namespace sgbem
