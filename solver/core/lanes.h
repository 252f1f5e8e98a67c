#pragma once

#include <cmath>

#include "solver/core/vectorised.h"

namespace sgbem {

/// Four numbers that go through the same arithmetic at once. Functions on them are inlined into one that is
/// SGBEM_VECTORISED, so none passes them in registers of a width that the processor may lack.
constexpr int lanes = 4;
using Lanes = double __attribute__((vector_size(lanes * sizeof(double))));

[[gnu::always_inline]] inline void take_root(Lanes& values) {
  for (int k = 0; k < lanes; ++k) values[k] = std::sqrt(values[k]);
}

[[gnu::always_inline]] inline double sum_of(const Lanes& values) {
  return values[0] + values[1] + values[2] + values[3];
}

}  // namespace sgbem
