#include "solver/base/sparse.h"

#include <numeric>

#include "solver/base/column_sums.h"
#include "solver/base/platform/vectorised.h"

namespace sgbem {
namespace {

/// Sets y to A times column j of D.
SGBEM_VECTORISED void set_column_product(const Matrix& a, const Sparse& d, Eigen::Index j, double* __restrict y) {
  std::fill_n(y, a.rows(), 0.0);
  Sparse::InnerIterator entry(d, j);
  const auto next = [&] {
    if (!entry) return ScaledColumn{};
    const ScaledColumn column{a.col(entry.row()).data(), entry.value()};
    ++entry;
    return column;
  };
  add_columns<4>(next, a.rows(), y);
}

}  // namespace

/// Unlike Eigen's `setFromTriplets`, this takes no time for empty rows, which most are in a map to nodal forces.
Sparse to_sparse(const Entries& entries, Eigen::Index rows, Eigen::Index columns) {
  std::vector<int> ends(columns + 1);
  for (const Entry& entry : entries) ++ends[entry.column + 1];
  std::partial_sum(ends.begin(), ends.end(), ends.begin());
  std::vector<std::pair<int, const double*>> by_column(entries.size());
  for (const Entry& entry : entries) by_column[ends[entry.column]++] = {entry.row, &entry.value};
  Sparse matrix(rows, columns);
  matrix.reserve(std::ssize(entries));
  auto entry = by_column.begin();
  for (Eigen::Index j = 0; j < columns; ++j) {
    const auto end = by_column.begin() + ends[j];
    std::sort(entry, end);
    matrix.startVec(j);
    while (entry != end) {
      const int row = entry->first;
      double& sum = matrix.insertBack(row, j);
      for (; entry != end && entry->first == row; ++entry) sum += *entry->second;
    }
  }
  matrix.finalize();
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
