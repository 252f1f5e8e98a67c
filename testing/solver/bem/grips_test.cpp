#include <gtest/gtest.h>

#include "solver/base/text.h"
#include "testing/support/audit.h"
#include "testing/support/sketch.h"

namespace sgbem::test {
namespace {

constexpr double young = 1000;
constexpr double shear_modulus = young / 2.6;

Setup with_rows(Table rows) {
  return {.youngs_modulus = young, .boundary_conditions = std::move(rows), .number_of_steps = 2};
}

double last(const Solution& solution, const std::string& column) { return solution.history()[column].back(); }

Solution audited_solution(const Case& model) {
  Solution solution = model.solve();
  EXPECT_EQ(audit(solution), "");
  EXPECT_EQ(solution.warnings(), std::vector<std::string>());
  return solution;
}

/// Returns the beam [0, 10] x [0, 1]. Poisson's ratio is 0, so that a clamped end does not disturb beam theory.
Case beam(Table rows) {
  Case model{.setup = with_rows(std::move(rows))};
  add_rectangle(model.drawing, {0, 0}, {10, 1}, {"bottom", "tip", "top", "root"}, 1);
  model.setup.poissons_ratio = 0;
  model.setup.error_tolerance = 0.001;
  return model;
}

TEST(Grips, AShaftTwistsABushAsInLamesSolution) {
  const double per_moment = (1 / 1.0 - 1 / 9.0) / (4 * pi * shear_modulus);
  for (const std::string kind : {"moment", "rotation"}) {
    Case model{.setup = with_rows({"rim", "fixed", "", "bore", kind, "0.01*t", "bore", "grip", ""})};
    add_circle(model.drawing, {5, 7}, 3, "rim", 24);
    add_circle(model.drawing, {5, 7}, 1, "bore", 24);
    model.setup.error_tolerance = 0.001;
    const Solution solution = audited_solution(model);
    EXPECT_NEAR(last(solution, "Rotation_bore") / last(solution, "Moment_bore") / per_moment, 1, 0.001);
    EXPECT_NEAR(last(solution, kind == "moment" ? "Moment_bore" : "Rotation_bore"), 0.01, 1e-12);
    EXPECT_NEAR(last(solution, "DisplacementX_bore"), 0, 1e-6);
  }
}

TEST(Grips, AMomentBendsABeamIntoAnArc) {
  const Solution solution =
      audited_solution(beam({"root", "fixed", "", "tip", "grip", "", "tip", "moment", "0.01*t", "tip", "fy", "0"}));
  const double curvature = 0.01 * 12 / young;
  EXPECT_NEAR(last(solution, "Rotation_tip") / (10 * curvature), 1, 0.001);
  EXPECT_NEAR(last(solution, "DisplacementY_tip") / (50 * curvature), 1, 0.001);
  EXPECT_NEAR(last(solution, "ForceY_tip"), 0, 1e-10);
}

TEST(Grips, AForceActsAtThePivotAndAFixedGripReportsItsMoment) {
  Case model = beam({"root", "grip", "", "tip", "grip", "", "tip", "fy", "0.001*t", "tip", "moment", "0"});
  model.setup.pivots = {"tip", "14", "0.5"};
  const Solution solution = audited_solution(model);
  EXPECT_NEAR(last(solution, "Moment_root"), -0.014, 1e-9);
  EXPECT_NEAR(last(solution, "Moment_tip"), 0, 1e-9);
  EXPECT_NEAR(last(solution, "Rotation_tip") / (0.001 * (50 + 4 * 10) * 12 / young), 1, 0.001);
}

TEST(Grips, ForceControlOfAPlatenReproducesDisplacementControl) {
  Case model = block_on_base(0.25, 0.25);
  model.setup.friction_coefficient = 0.3;
  model.setup.number_of_steps = 1;
  model.setup.boundary_conditions = {"ground", "fixed", "", "top", "ux", "0", "top", "uy", "-0.001*t"};
  const Solution moved = model.solve();
  model.setup.boundary_conditions = {
      "ground", "fixed", "", "top", "grip", "", "top", "fy", exact_text(last(moved, "ForceY_top")) + "*t"};
  const Solution pressed = model.solve();
  EXPECT_EQ(audit(pressed), "");
  EXPECT_NEAR(last(pressed, "DisplacementY_top"), -0.001, 1e-10);
  EXPECT_NEAR(last(pressed, "Rotation_top"), 0, 1e-14);
}

TEST(Grips, AGripEndingInAContactOrOnASymmetryLineSatisfiesTheContactLaws) {
  for (const Table& rows :
       std::vector<Table>{{"side", "grip", "", "side", "fy", "-10*t", "side", "fx", "t", "side", "moment", "2*t"},
                          {"foot", "grip", "", "foot", "fy", "-10*t", "foot", "moment", "2*t"},
                          {"top", "grip", "", "top", "fy", "-10*t", "side", "un", "0"}}) {
    for (const double relaxation_time : {0.0, 0.2}) {
      Case model = block_on_base(0.25, 0.3);
      model.setup.friction_coefficient = 0.3;
      model.setup.relaxation_time = relaxation_time;
      model.setup.boundary_conditions.insert(model.setup.boundary_conditions.end(), rows.begin(), rows.end());
      const Solution solution = model.solve();
      EXPECT_EQ(audit(solution), "") << rows[0];
      EXPECT_NEAR(last(solution, "ForceY_ground"), 10, 1e-6) << rows[0];
    }
  }
}

TEST(Grips, RotatingTheOnlyGripCausesNoStrain) {
  Case model = beam({"root", "grip", "", "root", "rotation", "0.01*t"});
  model.setup.pivots = {"root", "-2", "0.5"};
  const Solution solution = model.solve();
  EXPECT_EQ(solution.warnings(), std::vector<std::string>());
  // The linearised rotation would miss DisplacementX by five times the tolerance.
  EXPECT_NEAR(last(solution, "DisplacementX_root"), 2 * (std::cos(0.01) - 1), 1e-12);
  EXPECT_NEAR(last(solution, "DisplacementY_root"), 2 * std::sin(0.01), 1e-12);
  EXPECT_NEAR(last(solution, "Moment_root"), 0, 1e-7);
}

TEST(Pivots, ARigidLeverPressesInTheRatioOfItsArms) {
  Case model{.setup = with_rows({"ground", "fixed", "", "lever", "moment", "-6*t"})};
  add_rectangle(model.drawing, {-1, -2}, {1, 0}, {"ground", "wall", "seat", "wall"}, 0.05);
  add_circle(model.drawing, {0, 50}, 50, "lever", 72);
  model.setup.materials = {"lever", "rigid", ""};
  model.setup.contacts = {"seat", "lever", "0", ""};
  model.setup.pivots = {"lever", "-60", "0"};
  EXPECT_NEAR(last(model.solve(), "ForceY_ground"), 0.1, 1e-4);
}

TEST(Grips, InvalidInputIsReported) {
  const auto expect = [](const Table& rows, const Table& pivots, const std::string& words) {
    Case model = beam(rows);
    model.setup.pivots = pivots;
    EXPECT_NE(error_message_of(model).find(words), std::string::npos) << error_message_of(model);
  };
  expect({"tip", "moment", "1"}, {}, "Give the tag a row of the kind \"grip\"");
  expect({"tip", "grip", "1"}, {}, "\"grip\" takes no value");
  expect({"tip", "pressure", "1", "tip", "grip", ""}, {}, "row 1: the tag \"tip\" is a grip");
  expect({"tip", "grip", "", "tip", "ux", "y"}, {}, "one value for the whole grip");
  expect({"tip", "grip", "", "tip", "ux", "0", "tip", "fx", "1"}, {}, "frees a motion of the grip \"tip\" that");
  expect({"tip", "grip", "", "tip", "fy", "1", "bottom", "uy", "0"}, {}, "row 3 holds it at (10, 0)");
  expect({"tip", "grip", "", "tip", "rotation", "t", "bottom", "ux", "0"}, {}, "contradict each other at (10, 0)");
  expect({"tip", "grip", "", "tip", "fy", "1"}, {}, "no equilibrium");
  expect({"tip", "fixed", ""}, {"tip", "0", "0"}, "Pivots, row 1: the tag \"tip\" is no grip");
  expect({"tip", "grip", ""}, {"tip", "0", "0", "tip", "1", "1"}, "row 2: the grip \"tip\" already has a pivot");
  expect({"tip", "grip", ""}, {"tip", "0", ""}, "Pivots, row 1");
}

}  // namespace
}  // namespace sgbem::test
