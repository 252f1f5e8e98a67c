#pragma once

#include "solver/base/thresholds.h"

namespace sgbem::test {

/// While it lives, the solver takes these thresholds.
class WithThresholds {
 public:
  explicit WithThresholds(Thresholds values) { thresholds() = values; }
  ~WithThresholds() { thresholds() = {}; }
  WithThresholds(const WithThresholds&) = delete;
  WithThresholds& operator=(const WithThresholds&) = delete;
};

/// Even small models then take the methods for large ones, in many clusters. With the second, no model does.
constexpr Thresholds as_if_large{.compressed_body = 0, .compressed_contact = 20, .working_set_nodes = 12, .leaf = 12};
constexpr Thresholds as_if_small{
    .compressed_body = 1'000'000, .compressed_contact = 1'000'000, .working_set_nodes = 1'000'000};

}  // namespace sgbem::test
