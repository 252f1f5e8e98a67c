// Invariance and consistency tests of large sliding.

#include <gtest/gtest.h>

#include "solver/base/text.h"
#include "testing/support/audit.h"
#include "testing/support/large_sliding_models.h"

namespace sgbem::test {
namespace {

double max_magnitude(const std::vector<double>& column) {
  return std::abs(
      *std::max_element(column.begin(), column.end(), [](double a, double b) { return std::abs(a) < std::abs(b); }));
}

/// A block that is pressed and sheared until t = 1. Then both bodies make one revolution about an external point.
Case revolving_block(bool gripped) {
  Case model = block_on_base(0.5, 0.7);
  const std::string angle = "(2 * pi * max(0, t - 1))";
  Table& conditions = model.setup.boundary_conditions;
  conditions.clear();
  for (const auto& [tag, push] : {std::pair{"ground", Vec2{}}, {"top", Vec2{0.002, -0.003}}}) {
    const std::string x = "(" + std::string(gripped ? "0" : "x + 4") + " + " + exact_text(push.x) + " * min(t, 1))";
    const std::string y = "(" + std::string(gripped ? "0" : "y - 9") + " + " + exact_text(push.y) + " * min(t, 1))";
    const auto times = [&](std::string value, const char* function) { return value.append(function).append(angle); };
    const auto sum = [&](const std::string& first, const std::string& second, const char* start) {
      return first + second + (gripped ? "" : start);
    };
    conditions.insert(conditions.end(), {tag, "ux", sum(times(x, " * cos"), times(" - " + y, " * sin"), " - x - 4"),  //
                                         tag, "uy", sum(times(x, " * sin"), times(" + " + y, " * cos"), " - y + 9")});
    if (!gripped) continue;
    conditions.insert(conditions.end(), {tag, "grip", "", tag, "rotation", angle});
    model.setup.pivots.insert(model.setup.pivots.end(), {tag, "-4", "9"});
  }
  model.setup.friction_coefficient = 0.3;
  model.setup.end_time = 2;
  model.setup.number_of_steps = 16;
  return model;
}

TEST(LargeSliding, RigidRevolutionChangesNoForce) {
  for (const bool gripped : {true, false}) {
    const Solution solution = revolving_block(gripped).solve();
    const History& history = solution.history();
    const Frame before = *solution.frame(1);
    const Vec2 force{history["ForceX_top"][8], history["ForceY_top"][8]};
    ASSERT_GT(std::abs(force.x), 0.1 * norm(force));
    for (int row = 9; row <= 16; ++row) {
      const Vec2 now{history["ForceX_top"][row], history["ForceY_top"][row]};
      EXPECT_LT(norm(now - rotated(force, pi * (row - 8) / 4)), 1e-6 * norm(force)) << gripped << " " << row;
      for (const char* name :
           {"NormalForce_foot_seat", "ShearForce_foot_seat", "StoredEnergy", "FrictionDissipation", "ExternalWork"})
        EXPECT_NEAR(history[name][row] / history[name][8], 1, 1e-6) << name << " " << gripped << " " << row;
    }
    const Frame after = *solution.frame(1.375);
    for (int i = 0; i < count(after.boundary); ++i) {
      EXPECT_NEAR(after.boundary[i].surface_stress, before.boundary[i].surface_stress, 1e-5 * norm(force));
      EXPECT_NEAR(after.boundary[i].slip, before.boundary[i].slip, 1e-8);
    }
  }
}

TEST(LargeSliding, MatchesSmallSlidingForSmallMotion) {
  for (const double relaxation_time : {0.0, 0.05}) {
    Case model = sheared_block();
    model.setup.relaxation_time = relaxation_time;
    model.setup.youngs_modulus *= 100;
    model.setup.materials[1] += "00";
    model.setup.list_all_steps = false;
    model.setup.number_of_steps = 400;  // so that large sliding needs no more
    const Solution small = model.solve();
    model.setup.sliding = Sliding::large;
    const Solution large = model.solve();
    ASSERT_TRUE(large.model().is_large_sliding() && !small.model().is_large_sliding());
    ASSERT_EQ(large.history().names, small.history().names);
    for (const char* name : {"ForceX_top", "ForceY_top", "DisplacementX_top", "StoredEnergy", "FrictionDissipation",
                             "ViscousDissipation", "ExternalWork"}) {
      const std::vector<double>& expected = small.history()[name];
      for (int row = 0; row < count(expected); ++row)
        EXPECT_NEAR(large.history()[name][row], expected[row], 0.01 * max_magnitude(expected)) << name << " " << row;
    }
    const std::array frames{*small.frame(1), *large.frame(1)};
    for (const auto value :
         {&PointResult::slip, &PointResult::pressure, &PointResult::surface_stress, &PointResult::swt}) {
      std::vector<double> expected;
      for (const PointResult& point : frames[0].boundary) expected.push_back(point.*value);
      for (int i = 0; i < count(expected); ++i)
        EXPECT_NEAR(frames[1].boundary[i].*value, expected[i], 0.03 * max_magnitude(expected)) << i;
    }
  }
}

TEST(LargeSliding, APadCrossesFromOneTagToTheNextAndLeavesOverTheEdge) {
  Case model;
  add_rectangle(model.drawing, {1, 0}, {3, 1}, {"pad", "flank", "top", "flank"}, 0.1, 2);
  Pen(model.drawing, {0, -3}, 1)
      .line({12, -3}, "ground", 1)
      .line({12, 0}, "side", 1, 0.13)
      .line({6, 0}, "rough", 0.13)
      .line({0, 0}, "smooth", 0.13)
      .close("side", 0.13, 1);
  model.setup.boundary_conditions = {"ground", "fixed", "",       "top", "grip", "",
                                     "top",    "uy",    "-0.001", "top", "ux",   "12 * t"};
  model.setup.contacts = {"pad", "smooth", "0.1", "", "pad", "rough", "0.3", ""};
  model.setup.number_of_steps = 12;
  const Solution solution = model.solve();
  const History& history = solution.history();
  ASSERT_EQ(solution.failure(), "");
  for (int row = 1; row < 11; ++row) {
    const double smooth = history["NormalForce_pad_smooth"][row];
    const double rough = history["NormalForce_pad_rough"][row];
    EXPECT_NEAR(history["ForceX_top"][row] / (0.1 * smooth + 0.3 * rough), 1, 0.01) << row;
    EXPECT_NEAR(-history["ForceY_top"][row] / (smooth + rough), 1, 0.001) << row;
  }
  EXPECT_EQ(history["NormalForce_pad_rough"][2], 0);
  EXPECT_NEAR(history["NormalForce_pad_rough"][4] / history["NormalForce_pad_smooth"][4], 1, 0.2);
  EXPECT_EQ(history["NormalForce_pad_smooth"][6], 0);
  EXPECT_EQ(history["NormalForce_pad_rough"][12], 0);
}

TEST(LargeSliding, PressureIsAFollowerLoadAndForceIsADeadLoad) {
  Case model;
  add_rectangle(model.drawing, {0, 0}, {2, 1}, {"foot", "end", "top", "root"}, 0.25);
  model.setup.boundary_conditions = {"root", "grip",     "",  "root", "rotation", "pi / 2 * t",
                                     "top",  "pressure", "3", "end",  "fy",       "-1"};
  const History history = model.solve().history();
  EXPECT_NEAR(history["ForceX_root"].back(), -6, 1e-6);
  EXPECT_NEAR(history["ForceY_root"].back(), 1, 1e-6);
  EXPECT_NEAR(history["Moment_root"].back(), 6, 2e-3);
}

TEST(LargeSliding, WarnsOfExcessiveBending) {
  for (const auto& [lift, warns] : {std::pair{1.0, false}, {8.0, true}}) {
    Case model;
    add_rectangle(model.drawing, {0, 0}, {40, 2}, {"side", "tip", "side", "root"}, 0.25);
    model.setup.boundary_conditions = {"root", "grip", "", "tip", "fy", exact_text(7.2 * lift) + " * t"};
    model.setup.sliding = Sliding::large;
    EXPECT_EQ(Outputs(model.solve()).has_warning("bends too far"), warns) << lift;
  }
}

TEST(LargeSliding, AWheelThatRollsAwayHasNoEquilibrium) {
  Case model = driven_wheel(10, 100, 0.3, 0, {1, 3, 0.2}, 0);
  model.setup.boundary_conditions[14] = "200 * t";
  model.setup.boundary_conditions[13] = "moment";
  EXPECT_NE(error_message_of(model).find("no equilibrium"), std::string::npos) << error_message_of(model);
}

TEST(LargeSliding, ADiscWithoutFrictionClimbsABowlAndDoesNotSpin) {
  for (const bool rigid : {false, true}) {
    Case model;
    Pen(model.drawing, {-30, 0})
        .arc({}, pi, "bowl", 3)
        .line({40, 0}, "side", 10)
        .line({40, -40}, "side", 10)
        .line({-40, -40}, "ground", 10)
        .line({-40, 0}, "side", 10)
        .close("side", 10);
    add_circle(model.drawing, {0, -20}, 10, "disc", 40);
    model.setup = {.youngs_modulus = 20000,
                   .materials = {"disc", rigid ? "rigid" : "", ""},
                   .boundary_conditions = {"ground", "fixed", "", "disc", "fy", "-60", "disc", "fx", "40 * t"},
                   .contacts = {"disc", "bowl", "0", ""},
                   .number_of_steps = 5,
                   .error_tolerance = 0.05};
    if (rigid) model.setup.boundary_conditions.insert(model.setup.boundary_conditions.end(), {"disc", "moment", "0"});
    const Solution solution = model.solve();
    ASSERT_EQ(solution.failure() + join(solution.warnings()), "");
    EXPECT_NEAR(solution.history()["DisplacementX_disc"].back(), 20 * std::sin(std::atan(40.0 / 60)), 0.1);
    const Frame frame = *solution.frame(1);
    for (const Placement& placement : frame.placements) EXPECT_NEAR(placement.angle(), 0, 0.01) << rigid;
  }
}

TEST(LargeSliding, ForceStaysNormalWhenACurveEndsInsideTheContact) {
  Case model;
  const Vec2 centre{0, 10};
  Pen(model.drawing, centre + rotated(-centre, -0.3))
      .arc(centre, 0.33, "flank", 0.03)
      .line({1.3, 1.6}, "flank", 0.03, 0.2)
      .line({-2.955, 1.6}, "top", 0.3)
      .close("side", 0.3);
  add_track(model.drawing, {1, 1, 0.02}, 5);
  model.setup.boundary_conditions = {"ground", "fixed", "", "top", "grip", "", "top", "fy", "-3000 * t"};
  model.setup.contacts = {"flank", "track", "0", ""};
  model.setup.sliding = Sliding::large;
  EXPECT_NEAR(model.solve().history()["ForceX_top"].back(), 0, 0.01 * 3000);
}

TEST(LargeSliding, MeetsErrorToleranceWithASlidingCorner) {
  Case model;
  add_rectangle(model.drawing, {-11, 0}, {-1, 4}, {"foot", "side", "top", "side"}, 10, 1);
  add_rectangle(model.drawing, {-15, -10}, {0, 0}, {"ground", "side", "table", "side"}, 10, 2);
  model.setup = {
      .youngs_modulus = 2000,
      .boundary_conditions = {"ground", "fixed", "", "top", "grip", "", "top", "ux", "5 * t", "top", "fy", "-10"},
      .contacts = {"foot", "table", "0.2", ""},
      .number_of_steps = 10,
      .error_tolerance = 0.05};
  const Solution solution = model.solve();
  EXPECT_EQ(join(solution.warnings()), "");
  EXPECT_NEAR(solution.history()["ForceX_top"].back(), 2, 0.04);
}

TEST(LargeSliding, ErrorToleranceRefinesTheWholeContactPath) {
  constexpr double load = 2000;
  Case model = driven_wheel(10, load, 0, 0, {1, 9, 1}, 8);
  model.setup.boundary_conditions[10] = "ux";
  model.setup.boundary_conditions[11] = "8 * t";
  model.setup.error_tolerance = 0.01;
  model.setup.number_of_steps = 37;
  const Solution solution = model.solve();
  EXPECT_EQ(join(solution.warnings()), "");
  const double half_width = std::sqrt(4 * load * 10 * 2 * 0.91 / (pi * 210000));
  for (int row = 1; row <= 37; ++row) {
    EXPECT_NEAR(solution.history()["PeakPressure_wheel_track"][row] * pi * half_width / (2 * load), 1, 0.01) << row;
    EXPECT_NEAR(solution.history()["ContactLength_wheel_track"][row] / (2 * half_width), 1, 0.02) << row;
  }
}

}  // namespace
}  // namespace sgbem::test
