#include "solver/analysis/small_sliding/warm_start_cache.h"

#include <gtest/gtest.h>

#include "solver/base/vec2.h"

namespace sgbem::test {
namespace {

/// A steady load and a cyclic one.
Vector loads_at(int step, int steps_per_cycle) {
  return Eigen::Vector2d{1e6, 1e-3 * std::sin(2 * pi * step / steps_per_cycle)};
}

/// Returns, for each step, the earlier step that the cache offers as its warm start, or -1.
std::vector<int> warm_start_steps(int steps, int steps_per_cycle) {
  WarmStartCache cache;
  std::vector<int> found;
  for (int step = 0; step < steps; ++step) {
    const Vector before = loads_at(step, steps_per_cycle);
    const Vector after = loads_at(step + 1, steps_per_cycle);
    const WarmStartCache::Step* warm_start = cache.find(before, after);
    found.push_back(warm_start != nullptr ? static_cast<int>(warm_start->slip[0]) : -1);
    SmallSlidingState now;
    now.values.slip = Vector::Constant(1, step);
    cache.store(before, after, now);
  }
  return found;
}

TEST(WarmStartCache, FindsTheStepOneCycleEarlier) {
  const std::vector<int> found = warm_start_steps(400, 40);
  for (int step = 0; step < 400; ++step) EXPECT_EQ(found[step], step < 40 ? -1 : step - 40);
}

TEST(WarmStartCache, EvictsStepsOfAVeryLongCycle) { EXPECT_EQ(warm_start_steps(2000, 800), std::vector(2000, -1)); }

}  // namespace
}  // namespace sgbem::test
