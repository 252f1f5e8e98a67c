#include "solver/bem/operators.h"

#include "solver/base/error.h"
#include "solver/base/platform/threads.h"

namespace sgbem {

Operators::Operators(const Shape& shape, const Material& material, const ProgressCallback& report)
    : matrices_(shape.axis ? 3 : 4, Eigen::Index{2} * shape.size()) {
  if (shape.axis) {
    assemble_axisymmetric(with_open_slits(shape), material, *this, report);
  } else {
    assemble_plane(with_open_slits(shape), material, *this, matrices_[3].data());
  }
}

void Operators::factor_single_layer() {
  if (!cholesky(matrices_[0])) {
    throw Error(
        "its boundary equations are singular. Remove edges that lie on each other, and elements that are a "
        "billion times smaller than the body.");
  }
}

Eigen::Map<Matrix> Operators::reduce_to_stiffness(const ProgressCallback& report) {
  // For matrices of order n, the Cholesky factorisation takes n^3 / 3 operations, and the triangular solve and the Gram
  // product n^3 each. The last two are split into panels, between which the run can be cancelled.
  constexpr Eigen::Index min_panel_width = 1024;  // the minimum panel width; narrower panels would be slower
  const Eigen::Index order = single_layer().rows();
  const Eigen::Index panels = std::max<Eigen::Index>(1, order / min_panel_width);
  const auto start_of = [&](Eigen::Index part, Eigen::Index parts) { return order * part / parts; };
  const auto report_panel = [&](Eigen::Index done) {
    report((1 + 3.0 * static_cast<double>(done) / static_cast<double>(panels)) / 7);
  };
  report(0);
  factor_single_layer();
  // Giving each thread its own columns is faster than multithreading each of the many BLAS products.
  const Eigen::Index threads = BlasThreads::worth_threading(order) ? thread_count() : 1;
  for (Eigen::Index k = 0; k < panels; ++k) {
    report_panel(k);
    const BlasThreads serial_blas(0);
#pragma omp parallel for if (threads > 1)
    for (Eigen::Index part = k * threads; part < (k + 1) * threads; ++part) {
      const Eigen::Index first = start_of(part, panels * threads);
      solve_lower(single_layer(), double_layer().middleCols(first, start_of(part + 1, panels * threads) - first));
    }
  }
  for (Eigen::Index k = 0; k < panels; ++k) {
    report_panel(panels + k);
    add_gram(double_layer().middleRows(start_of(k, panels), start_of(k + 1, panels) - start_of(k, panels)),
             hypersingular());
  }
  report(1);
  return hypersingular();
}

}  // namespace sgbem
