#include "solver/bem/operators.h"
#include "solver/bem/plane_kernels.h"

namespace sgbem {

void assemble_plane(const Shape& shape, const Material& material, const Operators& operators, double* scratch) {
  const PlaneKernels kernels(shape, material);
  const Eigen::Index n = shape.size();
  Eigen::Map<Eigen::Matrix<double, 4, Eigen::Dynamic>> means(scratch, 4, n * n);
  const auto at = [&](Eigen::Index e, Eigen::Index f) { return means.col(e + n * f); };
#pragma omp parallel for schedule(dynamic, 8) if (BlasThreads::worth_threading(2 * n))
  for (int f = 0; f < n; ++f) {
    for (int e = f; e < n; ++e) {
      at(e, f) = kernels.means(e, f);
      at(f, e) = at(e, f) + PlaneKernels::Means(0, pi, 0, 0);
    }
  }
  Eigen::Map<Matrix> v = operators.single_layer();
  Eigen::Map<Matrix> b = operators.double_layer();
  Eigen::Map<Matrix> w = operators.hypersingular();
  const auto block = [](Eigen::Map<Matrix>& a, Eigen::Index i, Eigen::Index j) { return a.block<2, 2>(2 * i, 2 * j); };
  const std::vector<int>& before = kernels.previous;
#pragma omp parallel for schedule(dynamic, 8) if (BlasThreads::worth_threading(2 * n))
  for (int j = 0; j < n; ++j) {
    for (int i = 0; i < n; ++i) block(b, i, j) = kernels.double_layer(i, j, at(i, j), at(i, before[j]));
    for (int i = j; i < n; ++i) {
      block(v, i, j) = kernels.single_layer(at(i, j));
      block(w, i, j) = kernels.hypersingular(at(i, j) - at(before[i], j) - at(i, before[j]) + at(before[i], before[j]));
    }
  }
}

}  // namespace sgbem
