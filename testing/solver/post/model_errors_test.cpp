#include <gtest/gtest.h>

#include <random>

#include "solver/base/text.h"
#include "solver/geometry/outline/deformed_curves.h"
#include "testing/support/sketch.h"

namespace sgbem::test {
namespace {

void add_polygon(Drawing& drawing, const std::vector<Vec2>& corners, const std::vector<std::string>& tags,
                 double size) {
  Pen pen(drawing, corners[0]);
  for (int k = 1; k < count(corners); ++k) pen.line(corners[k], tags[k - 1], size);
  pen.close(tags.back(), size);
}

double final_value(const Solution& solution, const std::string& name) { return solution.history()[name].back(); }

bool mentions(const Solution& solution, const std::string& words) {
  return join(solution.warnings()).find(words) != std::string::npos;
}

TEST(ContactSearch, NoPairActsThroughAToothedStrip) {
  Case model;
  Pen pen(model.drawing, {0, 0.75});
  for (double centre = 1; centre < 10; centre += 2) {
    pen.line({centre - 0.75, 0.75}, "teeth", 0.1).arc({centre - 0.75, 0.6}, -pi / 2, "teeth", 0.03);
    pen.arc({centre, 0.6}, pi, "teeth", 0.1).arc({centre + 0.75, 0.6}, -pi / 2, "teeth", 0.03);
  }
  pen.line({10, 0.75}, "teeth", 0.1).line({10, 1.38}, "tip", 0.1).line({0, 1.38}, "back", 0.1).close("root", 0.1);
  model.setup = {.boundary_conditions = {"root", "fixed", "", "tip", "fy", "-0.01"}, .number_of_steps = 1};
  model.setup.error_tolerance = 0.005;
  const double alone = final_value(model.solve(), "DisplacementY_tip");
  model.setup.find_contacts = true;
  for (const Sliding sliding : {Sliding::small, Sliding::large}) {
    model.setup.sliding = sliding;
    const Solution solution = model.solve();
    EXPECT_NEAR(final_value(solution, "DisplacementY_tip") / alone, 1, 0.005);
    EXPECT_EQ(join(solution.warnings()), "");
  }
}

TEST(ContactSearch, FrictionlessBlocksWithNoisyCoordinatesSolve) {
  for (const unsigned seed : {1, 2, 3, 4, 5, 6}) {
    std::mt19937 random(seed);
    const auto noisy = [&](double x, double y) {
      const auto noise = [&] { return 2e-7 * (static_cast<double>(random()) / std::mt19937::max() - 0.5); };
      return Vec2{x + noise(), y + noise()};
    };
    Case model;
    add_polygon(model.drawing, {noisy(0, 0), noisy(10, 0), noisy(10, 5), noisy(0, 5)}, {"base", "a", "a", "a"}, 1);
    add_polygon(model.drawing, {noisy(0, 5), noisy(10, 5), noisy(10, 10), noisy(0, 10)}, {"b", "b", "top", "b"}, 1);
    model.setup = {.youngs_modulus = 1000,
                   .poissons_ratio = 0,
                   .boundary_conditions = {"base", "un", "0", "top", "un", "-0.01*t"},
                   .number_of_steps = 1};
    model.setup.find_contacts = true;
    model.setup.sliding = Sliding::small;
    EXPECT_NEAR(final_value(model.solve(), "ForceY_base"), 10, 1e-3) << seed;
  }
}

/// Closest points on a jagged edge often lie on elements whose normals point away from the point.
TEST(ContactSearch, APointAboveAJaggedEdgeIsOutside) {
  Case model;
  add_rectangle(model.drawing, {0, -1}, {1, 0}, {"base", "side", "top", "side"}, 0.01);
  model.setup.boundary_conditions = {"base", "fixed", ""};
  const Mesh mesh = model.solve().model().mesh;
  std::mt19937 random(1);
  std::vector<Vec2> places;
  for (const Mesh::Node& node : mesh.nodes) {
    const double depth = node.position.y == 0 ? 0.05 * static_cast<double>(random()) / std::mt19937::max() : 0;
    places.push_back(node.place - Vec2{0, depth});
  }
  const DeformedCurves curves(mesh, places);
  for (int k = 0; k <= 100; ++k) {
    EXPECT_GT(curves.nearest(Vec2{0.01 * k, 0.01} - mesh.origin, 0).distance, 0) << k;
    EXPECT_LT(curves.nearest(Vec2{0.1 + 0.008 * k, -0.5} - mesh.origin, 0).distance, 0) << k;
  }
}

/// A rigid disc, and an elastic one on a hub that is drawn `offset` away from where they touch.
Case discs(Vec2 offset, const Table& drive, const std::string& friction = "0") {
  Case model;
  add_circle(model.drawing, {0, 0}, 10, "a", 64);
  add_circle(model.drawing, Vec2{0, 20} + offset, 10, "b", 64);
  add_circle(model.drawing, Vec2{0, 20} + offset, 2, "hub", 32);
  model.setup = {.youngs_modulus = 210000, .poissons_ratio = 0.3, .boundary_conditions = drive, .number_of_steps = 1};
  model.setup.boundary_conditions.insert(model.setup.boundary_conditions.end(), {"hub", "grip", ""});
  model.setup.materials = {"a", "rigid", ""};
  model.setup.contacts = {"a", "b", friction, ""};
  model.setup.error_tolerance = 0.005;
  return model;
}

double hertz_pressure(double force) { return std::sqrt(force * 210000 / (1 - 0.3 * 0.3) / (5 * pi)); }

TEST(FirstContact, DiscsDrawnApartHaveHertzsPressure) {
  for (const double gap : {0.5, 8.0, 50.0}) {
    for (const Sliding sliding : {Sliding::small, Sliding::automatic}) {
      Case model = discs({0, gap}, {"hub", "fy", "-500*t"});
      model.setup.sliding = sliding;
      const Solution solution = model.solve();
      EXPECT_NEAR(final_value(solution, "PeakPressure_a_b") / hertz_pressure(500), 1, 0.005) << gap;
      EXPECT_FALSE(solution.model().is_large_sliding());
      EXPECT_EQ(join(solution.warnings()), "");
    }
  }
}

TEST(FirstContact, AnObliqueApproachChangesOnlyTheDisplacement) {
  const Solution touching = discs({}, {"hub", "uy", "-0.008*t"}).solve();
  for (const Vec2 offset : {Vec2{0, 8}, Vec2{6, 8}, Vec2{-30, 20}}) {
    Case model =
        discs(offset, {"hub", "ux", exact_text(-offset.x) + "*t", "hub", "uy", exact_text(-offset.y - 0.008) + "*t"});
    model.setup.sliding = Sliding::small;
    const Solution solution = model.solve();
    for (const char* name : {"ForceY_hub", "PeakPressure_a_b"})
      EXPECT_NEAR(final_value(solution, name) / final_value(touching, name), 1, 0.005) << name << offset.x;
    EXPECT_NEAR(final_value(solution, "ForceX_hub") / final_value(touching, "ForceY_hub"), 0, 0.005);
    EXPECT_EQ(join(solution.warnings()), "");
  }
}

TEST(FirstContact, AForceDrivesABodyAcrossAGapAlongItself) {
  const Vec2 touching = rotated({0, 20}, 0.2) - Vec2{0, 20};
  const auto solved = [&](double gap) {
    return discs(touching + Vec2{0, gap}, {"hub", "fx", "0", "hub", "fy", "-500*t"}, "0.5").solve();
  };
  const Solution drawn = solved(0);
  const Solution fallen = solved(0.5);
  const double approach = std::abs(final_value(drawn, "DisplacementY_hub"));
  EXPECT_NEAR(final_value(fallen, "DisplacementX_hub"), final_value(drawn, "DisplacementX_hub"), 0.02 * approach);
  EXPECT_NEAR(final_value(fallen, "DisplacementY_hub") + 0.5, -approach, 0.02 * approach);
  EXPECT_NEAR(final_value(fallen, "Moment_hub") / final_value(drawn, "Moment_hub"), 1, 0.005);
}

TEST(FirstContact, FrictionTakesNoPartOfTheApproachForSlip) {
  const auto solved = [](double gap) {
    Case model;
    for (const double side : {-1, 1}) {
      const Vec2 centre{0, side * (10 + gap / 2)};
      const std::string tag = side < 0 ? "a" : "b";
      Pen(model.drawing, {0, side * gap / 2}).arc(centre, pi, tag, 0.005, 2).arc(centre, pi, tag, 2, 0.005);
    }
    add_circle(model.drawing, {0, 10 + gap / 2}, 2, "hub", 32);
    model.setup = discs({}, {"hub", "fy", "-500*t"}, "0.3").setup;
    model.setup.error_tolerance = 0;
    return model.solve();
  };
  const Solution touching = solved(0);
  const Solution apart = solved(8);
  for (const char* name : {"PeakPressure_a_b", "StickLength_a_b", "FrictionDissipation", "StoredEnergy"})
    EXPECT_NEAR(final_value(apart, name), final_value(touching, name), 0.01 * final_value(touching, name)) << name;
}

Case squeezed_ring(PlaneModel plane, double squeeze) {
  Case model;
  add_circle(model.drawing, {27, 2}, 2, "ring", 160);
  Pen(model.drawing, {20, 0}).line({35, 0}, "floor", 5);
  Pen(model.drawing, {20, 4}).line({35, 4}, "lid", 5);
  model.setup = {.youngs_modulus = 6, .poissons_ratio = 0.499, .number_of_steps = 4};
  model.setup.plane_model = plane;
  model.setup.materials = {"floor", "rigid", "", "lid", "rigid", ""};
  model.setup.boundary_conditions = {"lid", "uy", exact_text(-4 * squeeze) + "*t"};
  model.setup.contacts = {"ring", "floor", "0.1", "", "ring", "lid", "0.1", ""};
  return model;
}

TEST(FiniteStrain, ASqueezedRingWarnsOfItsStrainAlone) {
  for (const PlaneModel plane : {PlaneModel::axisymmetric, PlaneModel::strain}) {
    const Solution solution = squeezed_ring(plane, 0.2).solve();
    EXPECT_TRUE(mentions(solution, "mean strain"));
    EXPECT_EQ(solution.warnings().size(), 1) << join(solution.warnings());
    EXPECT_FALSE(mentions(squeezed_ring(plane, 0.01).solve(), "mean strain"));
  }
}

TEST(FiniteStrain, ASmallBeadOnALargeBodyWarns) {
  Case model;
  Pen pen(model.drawing, {-1, 0});
  pen.arc({0, 0}, pi, "bead", 0.03).line({20, 0}, "side", 0.05, 2).line({20, 20}, "side", 2);
  pen.line({-20, 20}, "top", 2).line({-20, 0}, "side", 2).close("side", 2, 0.05);
  Pen(model.drawing, {-5, -1}).line({5, -1}, "floor", 5);
  model.setup = {.youngs_modulus = 6, .poissons_ratio = 0.45, .number_of_steps = 1};
  model.setup.materials = {"floor", "rigid", ""};
  model.setup.boundary_conditions = {"top", "fixed", "", "floor", "uy", "0.4*t"};
  model.setup.contacts = {"bead", "floor", "0", ""};
  EXPECT_TRUE(mentions(model.solve(), "mean strain"));
}

TEST(FiniteStrain, TheStrainUnderASharpTipIsExempt) {
  for (const PlaneModel plane : {PlaneModel::axisymmetric, PlaneModel::strain}) {
    Case model;
    add_rectangle(model.drawing, {0, -10}, {10, 0}, {"base", "side", "flat", "axis"}, 2);
    add_polygon(model.drawing, {{0, 0}, {2, 1}, {0, 1}}, {"tip", "back", "back"}, 1);
    model.setup = {.youngs_modulus = 210000, .poissons_ratio = 0.3, .number_of_steps = 1};
    model.setup.plane_model = plane;
    model.setup.materials = {"tip", "rigid", ""};
    model.setup.boundary_conditions = {"base", "fixed", "", "tip", "uy", "-0.01*t"};
    if (plane == PlaneModel::strain)
      model.setup.boundary_conditions.insert(model.setup.boundary_conditions.end(), {"axis", "ux", "0"});
    model.setup.contacts = {"tip", "flat", "0", ""};
    model.setup.error_tolerance = 0.02;
    EXPECT_FALSE(mentions(model.solve(), "mean strain"));
  }
}

/// A lining of the thickness 2 wears by `depth` under a uniform pressure.
Case worn_lining(double depth, Sliding sliding) {
  Case model;
  add_rectangle(model.drawing, {0, 0}, {80, 2}, {"lining", "side", "back", "side"}, 2);
  Pen(model.drawing, {-10, 0}).line({90, 0}, "disc", 100);
  model.setup = {.youngs_modulus = 1500, .poissons_ratio = 0, .number_of_steps = 10};
  model.setup.materials = {"disc", "rigid", ""};
  model.setup.boundary_conditions = {"back", "grip", "", "back", "fy", "-80", "disc", "ux", "t"};
  model.setup.contacts = {"lining", "disc", "0", ""};
  model.setup.wear = {"lining", exact_text(depth)};
  model.setup.sliding = sliding;
  return model;
}

TEST(WearDepth, IsJudgedAgainstTheThickness) {
  for (const Sliding sliding : {Sliding::small, Sliding::large}) {
    EXPECT_EQ(join(worn_lining(0.05, sliding).solve().warnings()), "");
    EXPECT_TRUE(mentions(worn_lining(0.2, sliding).solve(), "beside the body's thickness of 2"));
    const Solution through = worn_lining(3, sliding).solve();
    EXPECT_TRUE(mentions(through, "beside the body's thickness of 2"));
    EXPECT_NE(through.failure(), "");
    EXPECT_LT(final_value(through, "WornArea_lining"), 2 * 80);
  }
  EXPECT_NE(error_message_of(worn_lining(3, Sliding::small)).find("passes through the body's thickness of 2"),
            std::string::npos);
}

TEST(HardContact, IsStifferThanAConfinedBlock) {
  constexpr double poisson = 0.499999;
  Case model;
  add_rectangle(model.drawing, {0, 0}, {10, 10}, {"foot", "side", "top", "side"}, 2.5);
  Pen(model.drawing, {-1, 0}).line({11, 0}, "floor", 12);
  model.setup = {.youngs_modulus = 1, .poissons_ratio = poisson, .number_of_steps = 1};
  model.setup.materials = {"floor", "rigid", ""};
  model.setup.boundary_conditions = {"side", "ux", "0", "top", "uy", "-1e-6*t"};
  model.setup.contacts = {"foot", "floor", "0", ""};
  const double force = 1e-6 * (1 - poisson) / ((1 + poisson) * (1 - 2 * poisson));
  EXPECT_NEAR(final_value(model.solve(), "NormalForce_foot_floor") / force, 1, 1e-3);
}

TEST(PairingError, ALeafSpringThatBendsByTwoPercentIsSilent) {
  Case model;
  for (const int k : {0, 1, 2}) {
    const std::string number = std::to_string(k);
    add_rectangle(model.drawing, {0, -7.0 * k - 7}, {450 - 150.0 * k, -7.0 * k},
                  {"under" + number, "tip" + number, "top" + number, "root"}, 3);
  }
  model.setup = {.youngs_modulus = 210000, .poissons_ratio = 0.3, .number_of_steps = 1};
  model.setup.plane_model = PlaneModel::stress;
  model.setup.boundary_conditions = {"root", "fixed", "", "tip0", "fy", "-4*t"};
  model.setup.contacts = {"under0", "top1", "0", "", "under1", "top2", "0", ""};
  model.setup.error_tolerance = 0.01;
  const Solution solution = model.solve();
  EXPECT_NEAR(final_value(solution, "DisplacementY_tip0") / 450, -0.02, 0.001);
  EXPECT_EQ(join(solution.warnings()), "");
}

/// A pad slides by a tenth of its length along a cantilever, which changes the deflection by several percent.
TEST(PairingError, IsJudgedAgainstTheTolerance) {
  const auto solved = [](double travel, double tolerance, Sliding sliding) {
    Case model;
    add_rectangle(model.drawing, {0, -8}, {40, 0}, {"under", "tip", "track", "root"}, 1);
    add_rectangle(model.drawing, {20, 0}, {30, 2}, {"pad", "side", "top", "side"}, 1);
    model.setup = {.youngs_modulus = 210000, .poissons_ratio = 0.3, .number_of_steps = 1};
    model.setup.materials = {"pad", "2000", "0.3"};
    model.setup.boundary_conditions = {"root", "fixed", "",      "top", "grip", "",
                                       "top",  "fy",    "-10*t", "top", "ux",   exact_text(travel) + "*t"};
    model.setup.contacts = {"pad", "track", "0", ""};
    model.setup.error_tolerance = tolerance;
    model.setup.sliding = sliding;
    return model.solve();
  };
  const double large = final_value(solved(1, 0.01, Sliding::large), "DisplacementY_top");
  const Solution small = solved(1, 0.01, Sliding::small);
  const double error = std::abs(final_value(small, "DisplacementY_top") / large - 1);
  EXPECT_GT(error, 0.02);
  EXPECT_TRUE(mentions(small, "should have moved"));
  EXPECT_TRUE(solved(1, 0.01, Sliding::automatic).model().is_large_sliding());
  EXPECT_EQ(join(solved(1, 2 * error, Sliding::small).warnings()), "");
  EXPECT_EQ(join(solved(0.05, 0.01, Sliding::small).warnings()), "");
}

}  // namespace
}  // namespace sgbem::test
