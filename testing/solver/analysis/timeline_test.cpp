#include "solver/analysis/timeline.h"

#include <gtest/gtest.h>

#include "solver/input/formulas/enclosure.h"
#include "testing/support/sketch.h"

namespace sgbem::test {
namespace {

std::vector<double> extra_times_for(const std::string& formula, const Table& curves = {}) {
  Case model = block_on_base(1, 1);
  model.setup.boundary_conditions.insert(model.setup.boundary_conditions.end(), {"top", "pressure", formula});
  model.setup.load_curves = curves;
  return plan_steps(make_model(read_outline(model.drawing), model.setup)).extra_times;
}

bool has(const std::vector<double>& times, double time, double within) {
  return std::any_of(times.begin(), times.end(), [&](double t) { return std::abs(t - time) <= within; });
}

TEST(Enclosure, BoundsValueAndRateOfEveryFunction) {
  for (const char* text :
       {"sin(9*t)*cos(t^2)", "abs(t - 0.4)^1.5", "min(t, 0.3) - max(0.6, t*t)", "exp(-t)/(1 + t)",
        "if(t < 0.5 and t > 0.2, t, 1 - t)", "sqrt(t + 0.1)*log(1 + t) + log10(2 + t)", "mod(5*t, 1) + t % 0.3",
        "floor(4*t) + ceil(3*t) + round(7*t) + sign(t - 0.3)", "tan(t) + atan(3*t) + atan2(t - 0.5, 0.2 - t)",
        "asin(0.9*t) - acos(0.5*t) + hypot(t - 0.5, 0.1)", "sinh(t) + cosh(t - 0.5) + tanh(t) + pow(2, t)",
        "not(t > 0.7 or t == 0.25) + (t - 0.5)^3 + (t - 0.5)^2"}) {
    const Formula formula(text);
    for (const double span : {1.0, 0.13, 0.011}) {
      for (int k = 0; (k + 1) * span <= 1; ++k) {
        const auto [value, rate] = formula.enclose(k * span, (k + 1) * span, {});
        for (int i = 0; i < 10; ++i) {
          const double now = formula((k + 0.1 * i) * span);
          const double slope = (formula((k + 0.1 * i + 0.099) * span) - now) / (0.099 * span);
          ASSERT_TRUE(now >= value.low - 1e-12 && now <= value.high + 1e-12) << text << " at " << k * span;
          ASSERT_TRUE(slope >= rate.low - 1e-9 && slope <= rate.high + 1e-9) << text << " at " << k * span;
        }
      }
    }
  }
}

TEST(Timeline, AddsNoTimesIfOutputStepsResolveTheLoad) {
  for (const char* formula :
       {"t", "min(1, t/0.33)", "sin(2*pi*t)", "t*t*x", "sin(t)^2 + cos(t)^2", "t + 1e-5*sin(900*t)"})
    EXPECT_TRUE(extra_times_for(formula).empty()) << formula;
  EXPECT_TRUE(extra_times_for("c", {"c", "0", "0", "c", "0.33", "0.33", "c", "0.5", "0.5", "c", "1", "0"}).empty());
}

TEST(Timeline, StopsAtPeaksHoweverNarrow) {
  EXPECT_TRUE(has(extra_times_for("c", {"c", "0.51", "0", "c", "0.525", "1", "c", "0.54", "0"}), 0.525, 0));
  EXPECT_TRUE(has(extra_times_for("exp(-((t - 0.3712)/1e-6)^2)"), 0.3712, 5e-8));
  EXPECT_TRUE(has(extra_times_for("if(abs(t - 0.62) < 1e-5, 1, 0)"), 0.62, 1e-5));
  EXPECT_TRUE(has(extra_times_for("x*sin(20*pi*t)"), 0.025, 1e-3));
}

TEST(Timeline, RejectsALoadWithTooManyReversals) {
  Case model = block_on_base(1, 1);
  model.setup.boundary_conditions.insert(model.setup.boundary_conditions.end(), {"top", "uy", "1e-3*sin(1e9*t)"});
  EXPECT_NE(error_message_of(model).find("reverses too often"), std::string::npos);
}

}  // namespace
}  // namespace sgbem::test
