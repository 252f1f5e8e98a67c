#pragma once

// A contact vector on m nodes holds the m normal parts and then the m tangential ones. So do the rows of a matrix.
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
