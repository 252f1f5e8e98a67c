#include "solver/bem/operators.h"

namespace sgbem {

Matrix rigid_body_modes(const Shape& shape) {
  const Vec2 centre = shape.centre();
  const double radius = shape.radius();
  Matrix motions(2 * shape.size(), 3);
  for (Eigen::Index i = 0; i < shape.size(); ++i) {
    const Vec2 rotation = left(shape.points[i] - centre) / radius;
    motions.middleRows<2>(2 * i) << 1, 0, rotation.x, 0, 1, rotation.y;
  }
  return motions;
}

Matrix rigid_body_part(const Matrix& motions, const std::vector<int>& rows, const ConstMatrixView& displacement) {
  constexpr double regularisation = 1e-12;  // relative diagonal shift, in case a motion vanishes in all `rows`
  const Matrix restricted = motions(rows, Eigen::indexing::all);
  Matrix gram = restricted.transpose() * restricted;
  gram.diagonal().array() += regularisation * (1 + gram.trace());
  Matrix coefficients = restricted.transpose() * Matrix(displacement(rows, Eigen::indexing::all));
  if (!cholesky(gram)) return Matrix::Zero(displacement.rows(), displacement.cols());
  solve_lower(gram, coefficients);
  solve_upper(gram, coefficients);
  return motions * coefficients;
}

}  // namespace sgbem
