#pragma once

#include "solver/base/thresholds.h"

namespace sgbem::test {

/// Overrides the solver's size thresholds for the lifetime of this object.
class WithThresholds {
 public:
  explicit WithThresholds(Thresholds values) { thresholds() = values; }
  ~WithThresholds() { thresholds() = {}; }
  WithThresholds(const WithThresholds&) = delete;
  WithThresholds& operator=(const WithThresholds&) = delete;
};

/// Makes even small models use the compressed methods for large ones, with many clusters.
constexpr Thresholds as_if_large{.compressed_body = 0, .compressed_contact = 20, .working_set_nodes = 12, .leaf = 12};
/// Makes all models use the dense methods.
constexpr Thresholds as_if_small{
    .compressed_body = 1'000'000, .compressed_contact = 1'000'000, .working_set_nodes = 1'000'000};

}  // namespace sgbem::test
