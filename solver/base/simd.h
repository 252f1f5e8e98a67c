#pragma once

#include <cmath>

#include "solver/base/platform/vectorised.h"

namespace sgbem {

/// SIMD vectors of four and eight doubles. Functions on them must be inlined into an SGBEM_VECTORISED function, so that
/// no call passes them in registers of a width that the processor may lack.
using Lanes = double __attribute__((vector_size(4 * sizeof(double))));
using WideLanes = double __attribute__((vector_size(8 * sizeof(double))));

/// Returns whether to use `WideLanes`. Without AVX-512, one 8-wide operation is slower than two 4-wide ones.
inline bool has_wide_lanes() { return SGBEM_HAS_AVX512; }

template <typename Values>
constexpr int lanes_of = sizeof(Values) / sizeof(double);  ///< the number of doubles in a SIMD vector

template <typename Values>
[[gnu::always_inline]] inline void sqrt_in_place(Values& values) {
  for (int k = 0; k < lanes_of<Values>; ++k) values[k] = std::sqrt(values[k]);
}

[[gnu::always_inline]] inline double sum_of(const Lanes& v) { return (v[0] + v[2]) + (v[1] + v[3]); }

[[gnu::always_inline]] inline double sum_of(const WideLanes& v) {
  return sum_of(Lanes{v[0], v[1], v[2], v[3]} + Lanes{v[4], v[5], v[6], v[7]});
}

}  // namespace sgbem
