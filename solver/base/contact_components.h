#pragma once

#include "solver/base/dense.h"

// A vector over m contact nodes stores the m normal components, then the m tangential ones. Matrix rows do likewise.
namespace sgbem {

template <typename Dense>
auto normal_part(Dense& values) {
  return values.topRows(values.rows() / 2);
}

template <typename Dense>
auto tangential_part(Dense& values) {
  return values.bottomRows(values.rows() / 2);
}

/// The same for any number of tangential directions, each of which has m components in turn.
template <typename Dense>
auto tangential_part(Dense& values, std::ptrdiff_t m) {
  return values.bottomRows(values.rows() - m);
}

/// Returns the length of one node's vector, from the tangential components of m nodes.
template <typename Dense>
double magnitude_at(const Dense& tangential, std::ptrdiff_t m, std::ptrdiff_t node) {
  if (tangential.size() == m) return std::abs(tangential[node]);
  return std::sqrt(tangential[node] * tangential[node] + tangential[m + node] * tangential[m + node]);
}

template <typename Dense>
Vector magnitudes(const Dense& tangential, std::ptrdiff_t m) {
  return Vector::NullaryExpr(m, [&](Eigen::Index node) { return magnitude_at(tangential, m, node); });
}

}  // namespace sgbem
