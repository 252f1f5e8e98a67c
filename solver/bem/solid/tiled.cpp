#include "solver/bem/solid/tiled.h"

#include "solver/base/parallel.h"

namespace sgbem::solid {

void for_each_panel(Eigen::Index columns, const std::function<void(Eigen::Index, Eigen::Index)>& work, int width) {
  parallel_for(0, static_cast<int>((columns + width - 1) / width), [&](int panel) {
    const Eigen::Index first = Eigen::Index{panel} * width;
    work(first, std::min<Eigen::Index>(width, columns - first));
  });
}

void add_tiled_gram(const ConstMatrixView& x, double factor, MatrixView a) {
  for_each_panel(a.cols(), [&](Eigen::Index first, Eigen::Index width) {
    const Eigen::Index below = a.rows() - first - width;
    const auto own = x.middleCols(first, width);
    a.block(first, first, width, width).selfadjointView<Eigen::Lower>().rankUpdate(own.transpose(), factor);
    a.block(first + width, first, below, width).noalias() += factor * x.rightCols(below).transpose() * own;
  });
}

bool tiled_cholesky(MatrixView a, const ProgressCallback& report) {
  for (Eigen::Index first = 0; first < a.rows(); first += tile_size) {
    const Eigen::Index size = std::min<Eigen::Index>(tile_size, a.rows() - first);
    const Eigen::Index rest = a.rows() - first - size;
    auto pivot = a.block(first, first, size, size);
    if (!cholesky(pivot)) return false;
    Matrix panel(size, rest);
    for_each_panel(rest, [&](Eigen::Index start, Eigen::Index width) {
      auto stored = a.block(first + size + start, first, width, size);
      panel.middleCols(start, width) = stored.transpose();
      solve_lower(pivot, panel.middleCols(start, width));
      stored = panel.middleCols(start, width).transpose();
    });
    add_tiled_gram(panel, -1, a.bottomRightCorner(rest, rest));
    report(1 - std::pow(1.0 * rest / a.rows(), 3));
  }
  return true;
}

}  // namespace sgbem::solid
