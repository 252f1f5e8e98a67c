#include "solver/bem/rigid_part.h"

namespace sgbem {

Matrix rigid_motions(const Shape& shape) {
  const Vec2 centre = shape.centre();
  const double radius = shape.radius();
  Matrix motions(2 * shape.size(), 3);
  for (Eigen::Index i = 0; i < shape.size(); ++i) {
    const Vec2 turn = left(shape.points[i] - centre) / radius;
    motions.middleRows<2>(2 * i) << 1, 0, turn.x, 0, 1, turn.y;
  }
  return motions;
}

Matrix rigid_part(const Matrix& motions, const std::vector<int>& rows, const ConstMatrixView& displacement) {
  constexpr double unseen = 1e-12;  // keeps the equations regular if the rows do not show a motion
  const Matrix seen = motions(rows, Eigen::indexing::all);
  Matrix gram = seen.transpose() * seen;
  gram.diagonal().array() += unseen * (1 + gram.trace());
  Matrix amounts = seen.transpose() * Matrix(displacement(rows, Eigen::indexing::all));
  if (!cholesky(gram)) return Matrix::Zero(displacement.rows(), displacement.cols());
  solve_lower(gram, amounts);
  solve_upper(gram, amounts);
  return motions * amounts;
}

}  // namespace sgbem
