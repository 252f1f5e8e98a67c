#pragma once

#include "solver/base/thresholds.h"

namespace sgbem::test {

/// Overrides the solver's size thresholds for the lifetime of this object.
class ScopedThresholds {
 public:
  explicit ScopedThresholds(Thresholds values) { thresholds() = values; }
  ~ScopedThresholds() { thresholds() = {}; }
  ScopedThresholds(const ScopedThresholds&) = delete;
  ScopedThresholds& operator=(const ScopedThresholds&) = delete;
};

/// Makes even small models use the compressed methods for large ones, with many clusters.
constexpr Thresholds always_compressed{
    .compressed_body = 0, .compressed_contact = 20, .working_set_nodes = 12, .leaf = 12};
/// Makes all models use the dense methods.
constexpr Thresholds always_dense{.compressed_body = 1'000'000,
                                  .compressed_contact = 1'000'000,
                                  .working_set_nodes = 1'000'000,
                                  .substructured_contact = 1'000'000};
/// Makes all models use the contact solver for many bodies, in small sliding.
constexpr Thresholds always_substructured{.substructured_contact = 1, .substructured_fill = 2};

}  // namespace sgbem::test
