// The callbacks wait until the limit has passed, so that the place of the stop does not depend on the machine's speed.
#include <gtest/gtest.h>

#include <thread>

#include "solver/base/text.h"
#include "testing/support/sketch.h"

namespace sgbem::test {
namespace {

constexpr std::chrono::duration<double> limit(1.5);

Case limited_block(double tolerance) {
  Case model = sheared_block();
  model.setup.number_of_steps = 4;
  model.setup.error_tolerance = tolerance;
  model.setup.time_limit = limit.count();
  return model;
}

TEST(TimeLimit, KeepsTheBestMeasuredAnswerWithAWarning) {
  Case model;
  add_rectangle(model.drawing, {0, 0}, {10, 10}, {"base", "side", "top", "side"}, 10);
  model.setup = {.relaxation_time = 100,
                 .boundary_conditions = {"base", "uy", "0", "top", "pressure", "t"},
                 .number_of_steps = 2,
                 .error_tolerance = 1e-3,
                 .time_limit = limit.count()};
  Solver solver;
  std::vector<double> errors;
  solver.on_error = [&](double error) {
    errors.push_back(error);
    std::this_thread::sleep_for(limit);
  };
  const Solution solution = solver.solve(model.drawing, model.setup);
  EXPECT_EQ(solution.failure(), "");
  EXPECT_EQ(errors, std::vector{solution.estimated_error()});
  EXPECT_GT(solution.errors().at("DisplacementY_top"), 0.1);
  EXPECT_EQ(solution.history()["Time"].back(), 1);
  EXPECT_EQ(join(solution.warnings()),
            "TimeLimit 1.5 was reached. The best answer is kept, with an estimated error of " + percent(errors[0]) +
                ". Most of it is in the size of the steps, for ViscousDissipation at t = 1. Raise TimeLimit, or "
                "ErrorTolerance.");
}

TEST(TimeLimit, SaysIfTheErrorWasNotMeasured) {
  const Case model = limited_block(1e-3);
  Solver solver;
  solver.on_error = [](double) { std::this_thread::sleep_for(limit); };
  const Solution solution = solver.solve(model.drawing, model.setup);
  EXPECT_EQ(solution.failure(), "");
  EXPECT_TRUE(solution.errors().empty());
  EXPECT_NE(join(solution.warnings()).find("no time to measure"), std::string::npos);
}

TEST(TimeLimit, KeepsTheFirstStepsOfAnIncompleteRun) {
  const Case model = limited_block(0);
  const Solution solution = Solver().solve(model.drawing, model.setup, [](double fraction) {
    if (fraction > 0.6) std::this_thread::sleep_for(limit);
    return true;
  });
  EXPECT_TRUE(solution.failure().starts_with("TimeLimit 1.5 was reached before any answer was complete."));
  EXPECT_LT(solution.history()["Time"].back(), model.setup.end_time);
}

}  // namespace
}  // namespace sgbem::test
