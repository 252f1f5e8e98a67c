#include <gtest/gtest.h>

#include "testing/support/generator.h"
#include "testing/support/sketch.h"

namespace sgbem::test {
namespace {

TEST(ErrorEstimate, IsZeroForUniformStrainAndRigidMotion) {
  Case model;
  add_rectangle(model.drawing, {0, 0}, {3, 1}, {"bottom", "right", "top", "left"}, 3);
  model.setup.boundary_conditions = {"left", "ux", "0", "bottom", "uy", "0", "right", "tx", "5*t"};
  EXPECT_LT(model.solve().estimated_error(), 1e-9);
  model.setup.boundary_conditions = {"left", "ux", "1e-3*t", "left", "uy", "0"};
  EXPECT_LT(model.solve().estimated_error(), 1e-6);
}

/// The true error of this cracked block, measured against a fine mesh, is 0.6%.
TEST(ErrorEstimate, DoesNotMistakeCrackFacesForAThinWall) {
  EXPECT_LT(random_model(108).solve().estimated_error(), 0.02);
}

/// Lame's ring under internal pressure. Its error comes from approximating the circles by polygons.
TEST(ErrorEstimate, TracksTheTrueErrorOfARing) {
  for (const int elements : {16, 32, 64}) {
    Case model;
    add_circle(model.drawing, {}, 2, "rim", elements);
    add_circle(model.drawing, {}, 1, "bore", elements);
    model.setup = {.youngs_modulus = 1000,
                   .poissons_ratio = 0,
                   .boundary_conditions = {"bore", "pressure", "t"},
                   .number_of_steps = 1};
    const Solution solution = model.solve();
    const double error = std::abs(solution.history()["StoredEnergy"].back() / (pi * 5 / 3000) - 1);
    EXPECT_GT(solution.estimated_error(), error / 3) << elements;
    EXPECT_LT(solution.estimated_error(), 3 * error) << elements;
  }
}

TEST(ErrorEstimate, CoversAFlexibleBodyWhenAnotherDominatesTheEnergy) {
  Case model;
  add_rectangle(model.drawing, {0, 0}, {30, 1}, {"side", "tip", "side", "root"}, 5);
  add_rectangle(model.drawing, {0, 5}, {10, 15}, {"base", "side", "top", "side"}, 1);
  model.setup.boundary_conditions = {"root", "fixed", "",  "tip", "fy",       "0.1*t",
                                     "base", "uy",    "0", "top", "pressure", "100*t"};
  EXPECT_GT(model.solve().estimated_error(), 0.2);
}

TEST(ErrorEstimate, CoversANarrowContactWhenAnotherBodyDominatesTheEnergy) {
  Case model;
  add_circle(model.drawing, {0, 5}, 5, "roller", 60);
  model.drawing.add_line({{-5, 0}, {5, 0}}, "floor");
  model.setup.materials = {"roller", "1", "0.3", "floor", "rigid", ""};
  model.setup.boundary_conditions = {"roller", "fy", "-1e-5*t"};
  model.setup.contacts = {"roller", "floor", "", ""};
  const double alone = model.solve().estimated_error();
  add_rectangle(model.drawing, {20, 0}, {30, 10}, {"base", "side", "top", "side"}, 1);
  model.setup.boundary_conditions.insert(model.setup.boundary_conditions.end(),
                                         {"base", "uy", "0", "top", "pressure", "0.1*t"});
  EXPECT_GT(alone, 0.1);
  EXPECT_GT(model.solve().estimated_error(), alone / 2);
}

}  // namespace
}  // namespace sgbem::test
