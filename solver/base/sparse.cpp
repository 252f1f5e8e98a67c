#include "solver/base/sparse.h"

#include <array>

#include "solver/base/vectorised.h"

namespace sgbem {
namespace {

/// Sets y to A times column j of D, four columns of A at a time.
SGBEM_VECTORISED void set_column_product(const Matrix& a, const Sparse& d, Eigen::Index j, double* __restrict y) {
  const Eigen::Index rows = a.rows();
  constexpr int width = 4;  // columns per pass over y
  std::fill_n(y, rows, 0.0);
  for (Sparse::InnerIterator entry(d, j); entry;) {
    std::array<const double*, width> columns{};
    std::array<double, width> factors{};
    columns.fill(a.data());
    for (int k = 0; k < width && entry; ++k, ++entry) {
      columns[k] = a.col(entry.row()).data();
      factors[k] = entry.value();
    }
    for (Eigen::Index i = 0; i < rows; ++i) {
      double sum = y[i];
      for (int k = 0; k < width; ++k) sum += factors[k] * columns[k][i];
      y[i] = sum;
    }
  }
}

}  // namespace

Sparse to_sparse(const Entries& entries, Eigen::Index rows, Eigen::Index columns) {
  Sparse matrix(rows, columns);
  if (entries.empty()) return matrix;
  std::vector<Eigen::Triplet<double>> triplets;
  triplets.reserve(entries.size());
  for (const Entry& entry : entries) triplets.emplace_back(entry.row, entry.column, entry.value);
  matrix.setFromTriplets(triplets.begin(), triplets.end());
  return matrix;
}

void add_congruence(const Matrix& a, const Sparse& d, const std::vector<int>& indices, Matrix& sum) {
  constexpr Eigen::Index panel_width = 8;  // A D is transposed in panels of so many columns, which stay in the cache
  Matrix transposed(d.cols(), d.rows());
  Matrix panel(d.rows(), panel_width);
  for (Eigen::Index first = 0; first < d.cols(); first += panel_width) {
    const Eigen::Index width = std::min(panel_width, d.cols() - first);
    for (Eigen::Index j = 0; j < width; ++j) set_column_product(a, d, first + j, panel.col(j).data());
    transposed.middleRows(first, width) = panel.leftCols(width).transpose();
  }
  Vector column(d.cols());
  for (Eigen::Index j = 0; j < d.cols(); ++j) {
    set_column_product(transposed, d, j, column.data());
    double* target = sum.col(indices[j]).data();
    for (Eigen::Index i = 0; i < d.cols(); ++i) target[indices[i]] += column[i];
  }
}

}  // namespace sgbem
