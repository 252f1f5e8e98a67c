#pragma once

#include <array>
#include <cstddef>

namespace sgbem {

/// A term of a linear combination of columns. One without `values` ends the sequence.
struct ScaledColumn {
  const double* values = nullptr;
  double factor = 0;
};

/// Adds to y the columns that `next` returns, `width` of them in each pass over y. It is inlined, so that it takes the
/// instruction set of a caller that is `SGBEM_VECTORISED`.
template <int width, typename Next>
[[gnu::always_inline]] inline void add_columns(Next next, std::ptrdiff_t rows, double* __restrict y) {
  for (ScaledColumn column = next(); column.values != nullptr;) {
    std::array<const double*, width> columns{};
    std::array<double, width> factors{};
    columns.fill(column.values);
    for (int k = 0; k < width && column.values != nullptr; ++k, column = next()) {
      columns[k] = column.values;
      factors[k] = column.factor;
    }
    for (std::ptrdiff_t i = 0; i < rows; ++i) {
      double sum = y[i];
      for (int k = 0; k < width; ++k) sum += factors[k] * columns[k][i];
      y[i] = sum;
    }
  }
}

}  // namespace sgbem
