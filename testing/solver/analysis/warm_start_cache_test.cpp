#include "solver/analysis/small_sliding/warm_start_cache.h"

#include <gtest/gtest.h>

#include "solver/base/vec2.h"

namespace sgbem::test {
namespace {

/// A steady load and a cyclic one.
Vector loads_at(int step, int steps_per_cycle) {
  return Eigen::Vector2d{1e6, 1e-3 * std::sin(2 * pi * step / steps_per_cycle)};
}

/// By step, the one that is found for it, or -1.
std::vector<int> found_in(int steps, int steps_per_cycle) {
  WarmStartCache precedents;
  std::vector<int> found;
  for (int step = 0; step < steps; ++step) {
    const Vector before = loads_at(step, steps_per_cycle);
    const Vector after = loads_at(step + 1, steps_per_cycle);
    const WarmStartCache::Step* warm_start = precedents.find(before, after);
    found.push_back(warm_start != nullptr ? static_cast<int>(warm_start->slip[0]) : -1);
    SmallSlidingState now;
    now.values.slip = Vector::Constant(1, step);
    precedents.remember(before, after, now);
  }
  return found;
}

TEST(WarmStartCache, AreTheStepsOfOneCycleBefore) {
  const std::vector<int> found = found_in(400, 40);
  for (int step = 0; step < 400; ++step) EXPECT_EQ(found[step], step < 40 ? -1 : step - 40);
}

TEST(WarmStartCache, OfAVeryLongCycleAreForgotten) { EXPECT_EQ(found_in(2000, 800), std::vector(2000, -1)); }

}  // namespace
}  // namespace sgbem::test
