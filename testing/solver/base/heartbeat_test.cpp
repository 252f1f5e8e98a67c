#include "solver/base/heartbeat.h"

#include <gtest/gtest.h>

#include <atomic>
#include <thread>

#include "solver/base/error.h"

namespace sgbem::test {
namespace {

TEST(Heartbeat, ReportsOnCallingThreadAndPropagatesCancellation) {
  std::vector<double> fractions;
  std::atomic<bool> has_stopped = false;
  const auto report = [&, thread = std::this_thread::get_id()](double fraction) {
    EXPECT_EQ(std::this_thread::get_id(), thread);
    fractions.push_back(fraction);
    has_stopped = fractions.size() == 4;
    if (has_stopped) throw Error("stop");
  };
  const auto work = [&](const ProgressCallback& own) {
    own(0.5);
    while (!has_stopped) std::this_thread::yield();
    while (true) own(0.5);
  };
  EXPECT_THROW(with_heartbeat(true, report, work), Error);
  ASSERT_EQ(fractions.size(), 4);
  EXPECT_EQ(std::adjacent_find(fractions.begin(), fractions.end(), std::greater_equal()), fractions.end());
  EXPECT_NEAR(fractions.back(), 0.5, 0.01);
}

}  // namespace
}  // namespace sgbem::test
