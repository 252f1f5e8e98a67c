#pragma once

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

}  // namespace sgbem
