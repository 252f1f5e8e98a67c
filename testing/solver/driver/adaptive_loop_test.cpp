#include <gtest/gtest.h>

#include "testing/support/audit.h"
#include "testing/support/differences.h"

namespace sgbem::test {
namespace {

Solution solve_to(Case model, double tolerance) {
  model.setup.error_tolerance = tolerance;
  return model.solve();
}

TEST(AdaptiveLoop, MeetsToleranceAndContactLawsWithFriction) {
  Case model = sheared_block();
  model.setup.number_of_steps = 4;
  const Solution solution = solve_to(model, 0.02);
  EXPECT_EQ(audit(solution), "");
  EXPECT_TRUE(solution.warnings().empty());
  EXPECT_LE(solution.estimated_error(), 0.02);
  EXPECT_LE(SolutionErrors(solution, solve_to(model, 0.004)).all(), 0.02);
}

TEST(AdaptiveLoop, ResolvesPressurePeaksOfARoundedStickingPad) {
  for (const std::string load : {"25*t", "25*t*(1 + 0.003*x)", "40*t*(1 - 0.001*x)"}) {
    Case model;
    add_rectangle(model.drawing, {-30, -30}, {30, 0}, {"ground", "wall", "seat", "wall"}, 60, 1);
    Pen pen(model.drawing, {-5, 0}, 2);
    pen.line({5, 0}, "foot", 1).arc({5, 5}, pi / 2, "foot", 0.5).line({10, 10}, "side", 5).line({-10, 10}, "top", 20);
    pen.line({-10, 5}, "side", 5).arc({-5, 5}, pi / 2, "foot", 0.5);
    model.setup = {.boundary_conditions = {"ground", "fixed", "", "top", "pressure", load},
                   .contacts = {"foot", "seat", "0.2", ""},
                   .number_of_steps = 2};
    const auto peak = [&](double tolerance) {
      const Solution solution = solve_to(model, tolerance);
      EXPECT_TRUE(solution.warnings().empty());
      return solution.history()["PeakPressure_foot_seat"].back();
    };
    EXPECT_NEAR(peak(0.005) / peak(0.0015), 1, 0.005) << load;
  }
}

TEST(AdaptiveLoop, MatchesNodesAtARoundedEndWithInterference) {
  Case model;
  add_rectangle(model.drawing, {0, 0}, {25.04, 60}, {"middle", "shaft", "end", "axis"}, 60, 1);
  Pen hub(model.drawing, {25, 0}, 2);
  hub.line({60, 0}, "middle", 35).line({60, 25}, "hub", 25).line({28, 25}, "hub", 32);
  hub.arc({28, 22}, pi / 2, "bore", 0.5).close("bore", 22);
  model.setup = {.plane_model = PlaneModel::axisymmetric,
                 .materials = {"hub", "70000", "0.33"},
                 .boundary_conditions = {"middle", "uy", "0"},
                 .contacts = {"bore", "shaft", "0.15", ""},
                 .number_of_steps = 1};
  const Solution solution = solve_to(model, 0.01);
  EXPECT_TRUE(solution.warnings().empty());
  EXPECT_LT(count(solution.model().mesh.elements), 600);
}

Case strip(PlaneModel plane, double from, const Table& conditions) {
  Case model;
  add_rectangle(model.drawing, {from, 0}, {100, 1}, {"below", "rim", "above", "root"}, 100);
  model.setup = {.plane_model = plane, .boundary_conditions = conditions, .number_of_steps = 1};
  return model;
}

TEST(AdaptiveLoop, ResolvesBendingUnderDominantTension) {
  const auto deflection = [](const Solution& solution) { return solution.history()["DisplacementY_rim"].back(); };
  const Solution pulled =
      solve_to(strip(PlaneModel::stress, 10, {"root", "fixed", "", "rim", "fy", "0.001", "rim", "fx", "3"}), 0.005);
  EXPECT_NEAR(deflection(pulled) / (4e-3 * 90 * 90 * 90 / 210000), 1, 0.005);
  ASSERT_EQ(pulled.warnings().size(), 1U);  // the tension stiffens the strip by a third
  EXPECT_NE(pulled.warnings()[0].find("bends too far"), std::string::npos);

  Case disc = strip(PlaneModel::axisymmetric, 10, {"root", "fixed", "", "rim", "fy", "1"});
  const double at_rest = deflection(solve_to(disc, 0.002));
  disc.setup.body_loads = {"*", "spin", "1e-3"};
  const Solution spinning = solve_to(disc, 0.005);
  EXPECT_NEAR(deflection(spinning) / at_rest, 1, 0.005);
  EXPECT_EQ(spinning.warnings().size(), 1U);
}

TEST(AdaptiveLoop, ResolvesTheStressAtTheCentreOfAPlate) {
  const Solution solution =
      solve_to(strip(PlaneModel::axisymmetric, 0, {"rim", "uy", "0", "above", "pressure", "1e-4"}), 0.005);
  const Frame frame = solution.frame(1).value();
  double peak = 0;
  for (const PointResult& point : frame.boundary) peak = std::max(peak, point.surface_stress);
  EXPECT_NEAR(peak / (3 * 3.3 / 8), 1, 0.005);
  EXPECT_TRUE(solution.warnings().empty());
}

TEST(AdaptiveLoop, IsIndependentOfTheInputMesh) {
  std::vector<double> energies;
  for (const double size : {10.0, 0.07}) {
    Case model = block_on_base(size, size);
    model.setup.boundary_conditions.insert(model.setup.boundary_conditions.end(), {"top", "pressure", "t"});
    energies.push_back(solve_to(model, 0.005).history()["StoredEnergy"].back());
  }
  EXPECT_NEAR(energies[0] / energies[1], 1, 1e-6);
}

TEST(AdaptiveLoop, ReportsLossOfEquilibriumLikeAFixedMesh) {
  Case model = block_on_base(1, 1);
  model.setup.error_tolerance = 0.01;
  model.setup.boundary_conditions.insert(model.setup.boundary_conditions.end(), {"top", "pressure", "t*(0.52 - t)"});
  EXPECT_NE(error_message_of(model).find("no equilibrium at t = 0.5"), std::string::npos) << error_message_of(model);
}

TEST(AdaptiveLoop, FullyFixedBodyNeedsNoFineMesh) {
  Case model;
  add_circle(model.drawing, {}, 1, "rim", 24);
  model.setup = {.boundary_conditions = {"rim", "fixed", "", "rim", "pressure", "t*x"}, .error_tolerance = 0.005};
  const Solution solution = model.solve();
  EXPECT_TRUE(solution.warnings().empty());
  EXPECT_LT(solution.model().mesh.elements.size(), 100);
}

}  // namespace
}  // namespace sgbem::test
