#include "testing/solver/solid/models.h"

namespace sgbem::test {
namespace {

SolidCase pulled_cube() {
  SolidCase model;
  model.add_box({0, 0, 0}, {3, 3, 3}, "a", 1);
  for (const char* face : {"ax0", "ay0", "az0"}) model.load(face, "un", "0");
  model.load("az1", "tz", "21");
  model.set("NumberOfSteps", 1);
  return model;
}

TEST(SolidInput, FacesMayPointEitherWay) {
  SolidCase model = pulled_cube();
  for (int c = 0; c < count(model.drawing.surfaces); c += 3) {
    std::vector<int>& points = model.drawing.surfaces[c].points;
    std::reverse(points.begin() + 1, points.end());
  }
  EXPECT_TRUE(is_near(SolidResult(model).last("DisplacementZ_az1"), 3e-4, 1e-4));
}

TEST(SolidInput, AnInnerSurfaceIsACavity) {
  SolidCase model = pulled_cube();
  model.bodies = 0;
  model.add_box({1, 1, 1}, {2, 2, 2}, "hole", 1);
  model.add_row("BodyLoads", {"*", "bz", "-2"});
  EXPECT_TRUE(is_near(SolidResult(model).last("ForceZ_az0"), 2 * 26 - 21 * 9, 1e-5));
}

TEST(SolidInput, AHoleIsShown) {
  SolidCase model = pulled_cube();
  model.drawing.surfaces.pop_back();
  EXPECT_TRUE(has(error_of(model), "is open at (2"));
}

TEST(SolidInput, ANonManifoldEdgeIsShown) {
  SolidCase model = pulled_cube();
  model.bodies = 0;
  model.add_box({3, 3, 0}, {4, 4, 3}, "b", 1);
  EXPECT_TRUE(has(error_of(model), "4 faces meet at the edge through (3, 3, "));
}

TEST(SolidInput, ASelfIntersectionIsShown) {
  SolidCase model = pulled_cube();
  for (int p = 0; p < count(model.drawing.points); ++p) {
    const Vec2 at = model.drawing.points[p];
    if (model.drawing.heights[p] == 3)
      model.drawing.heights[p] -= 3.7 * std::sin(pi * at.x / 3) * std::sin(pi * at.y / 3);
  }
  EXPECT_TRUE(has(error_of(model), "intersects or touches itself at ("));
}

TEST(SolidInput, WhatSolidsLackIsRefusedWithARemedy) {
  const std::vector<std::tuple<std::string, Table, std::string>> refusals{
      {"PlaneModel", {"Axisymmetric"}, "half-section"},
      {"Sliding", {"Large"}, "Set Sliding to Automatic"},
      {"EdgeNames", {"a", "0", "0"}, "Use FaceNames"},
      {"Pivots", {"az1", "0", "0"}, "Use SolidPivots"},
      {"BoundaryConditions", {"az1", "shear", "1"}, "tx"},
      {"BondStrengths", {"az1", "bz0", "1", "1", "", ""}, "BondStrengths"}};
  for (const auto& [table, cells, remedy] : refusals) {
    SolidCase model = stacked_cubes();
    model.add_row("Bonds", {"az1", "bz0", "", ""});
    model.add_row(table, cells);
    EXPECT_TRUE(has(error_of(model), remedy));
  }
}

TEST(SolidInput, AStopIsHeardAtAnyMomentAndLeavesTheFilterUsable) {
  for (const double moment : {0.0, 0.3, 0.7}) {
    const SolidResult result(pressed_cubes(), [&](double fraction, const std::string&) { return fraction < moment; });
    EXPECT_TRUE(has(result.filter->error, "stopped"));
    result.filter->on_progress = {};
    result.filter->properties["NumberOfSteps"] = {"3"};
    EXPECT_TRUE(is_near(result.filter->output(2)->row_data.find("ForceZ_az0")->numbers.back(), 40, 1e-6));
  }
}

TEST(SolidInput, AModelThatCannotFitIsRefusedBeforeItIsAssembled) {
  SolidCase model;
  model.add_box({0, 0, 0}, {1, 1, 1}, "a", 1.0 / 90);
  model.load("az0", "fixed");
  EXPECT_TRUE(has(error_of(model), "memory"));
}

}  // namespace
}  // namespace sgbem::test
