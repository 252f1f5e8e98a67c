#include <gtest/gtest.h>

#include "solver/base/text.h"
#include "solver/bem/interior/interior.h"
#include "solver/bem/interior/points.h"
#include "solver/bem/shape.h"
#include "testing/support/audit.h"
#include "testing/support/generator.h"
#include "testing/support/sketch.h"

namespace sgbem::test {
namespace {

Solution solved_revolved(const Case& model) {
  Solution solution = model.solve();
  EXPECT_EQ(solution.failure() + join(solution.warnings()), "");
  return solution;
}

/// Returns two stacked cylinders of radius 2 with nonmatching meshes.
Case two_cylinders(bool draws_axis) {
  Case model;
  Pen lower(model.drawing, {0, -1}, 1);
  lower.line({2, -1}, "ground", 0.3).line({2, 0}, "side", 0.3).line({0, 0}, "seat", 0.27, 0.1);
  if (draws_axis) lower.close("axis", 0.2);
  Pen upper(model.drawing, {0, 0}, 2);
  upper.line({2, 0}, "foot", 0.15, 0.2).line({2, 1}, "side", 0.3).line({0, 1}, "top", 0.3);
  if (draws_axis) upper.close("axis", 0.4);
  model.setup = {.plane_model = PlaneModel::axisymmetric,
                 .youngs_modulus = 1e4,
                 .boundary_conditions = {"ground", "uy", "0", "top", "pressure", "5 * t"},
                 .contacts = {"foot", "seat", "", ""},
                 .number_of_steps = 2};
  return model;
}

TEST(Revolution, PassesThePatchTestOnNonmatchingMeshesWithFullCircumferenceTotals) {
  for (const Sliding sliding : {Sliding::small, Sliding::large}) {
    Case model = two_cylinders(false);
    model.setup.sliding = sliding;
    const Solution solution = solved_revolved(model);
    const double tolerance = sliding == Sliding::small ? 1e-6 : 2e-3;
    const Frame frame = *solution.frame(1);
    for (const PointResult& point : frame.contact) EXPECT_NEAR(point.pressure, 5, 5 * tolerance);
    for (const PointResult& point : frame.boundary) EXPECT_NEAR(point.hoop_stress, 0, 5 * tolerance);
    const History& history = solution.history();
    EXPECT_NEAR(history["ForceY_ground"].back(), 20 * pi, 20 * pi * tolerance);
    EXPECT_NEAR(history["StoredEnergy"].back() / (25 / 2e4 * 8 * pi), 1, 1e-5 + tolerance);
    EXPECT_NEAR(history["ContactLength_foot_seat"].back(), 2, 2 * tolerance);
  }
}

TEST(Revolution, TheAxisMayBeDrawnConstrainedOrOmitted) {
  const Solution left_out = solved_revolved(two_cylinders(false));
  Case drawn = two_cylinders(true);
  drawn.setup.boundary_conditions.insert(drawn.setup.boundary_conditions.end(), {"axis", "ux", "0"});
  EXPECT_EQ(solved_revolved(drawn).history().columns, left_out.history().columns);
  EXPECT_EQ(solved_revolved(drawn).boundary().lines.size(), left_out.boundary().points.size() - 2);

  Case unnumbered = two_cylinders(false);
  unnumbered.drawing = {};
  Pen(unnumbered.drawing, {0, -1}).line({3, -1}, "ground", 0.3).line({3, 0}, "side", 0.3).line({0, 0}, "seat", 0.1);
  Pen(unnumbered.drawing, {0, 0}).line({2, 0}, "foot", 0.1).line({2, 1}, "side", 0.3).line({0, 1}, "top", 0.3);
  EXPECT_NEAR(unnumbered.solve().history()["NormalForce_foot_seat"].back(), 20 * pi, 1e-5);
}

/// Lame's thick-walled sphere under internal pressure. Its meridian section is two arcs that end on the axis.
TEST(Revolution, AHollowSphereMatchesLameOnTheSurfaceInsideAndOnTheAxis) {
  Case model;
  Pen(model.drawing, {0, -2}).arc({}, pi, "outside", 0.04);
  Pen(model.drawing, {0, -1}).arc({}, pi, "inside", 0.02);
  model.setup = {.plane_model = PlaneModel::axisymmetric,
                 .boundary_conditions = {"inside", "pressure", "7"},
                 .number_of_steps = 1};
  const Solution solution = solved_revolved(model);
  const Frame frame = *solution.frame(1);
  const auto hoop = [](Vec2 position) { return 1 + 4 / std::pow(norm(position), 3); };
  Shape shape = shape_of(solution.model().mesh, 0);
  shape.axis = 0;
  Interior::Boundary boundary{.tractions = frame.tractions};
  for (int i = 0; i < shape.size(); ++i) {
    shape.points[i] = solution.model().mesh.nodes[i].position;
    // At the axis the straight elements form the tip of a cone, which causes a first-order error there.
    const double tolerance = shape.points[i].x < 0.03 ? 0.01 : 0.005;
    EXPECT_NEAR(frame.boundary[i].hoop_stress, hoop(shape.points[i]), tolerance) << to_text(shape.points[i]);
    EXPECT_NEAR(frame.boundary[i].surface_stress, hoop(shape.points[i]), tolerance) << to_text(shape.points[i]);
    boundary.displacement.push_back(frame.boundary[i].displacement);
  }
  boundary.fictitious = boundary.displacement;
  std::vector<Vec2> points = with_axis_points(shape).points;
  points.erase(points.begin(), points.begin() + shape.size());
  EXPECT_GT(count(points), 10);
  points.insert(points.end(), {{1.2, 0.3}, {0.01, 1.5}, {1, -1.5}});
  const Interior::Fields fields =
      Interior(shape, solution.model().materials[0], PlaneModel::axisymmetric, points).evaluate(boundary);
  points.insert(points.begin(), shape.points.begin(), shape.points.end());
  for (int p = 0; p < count(points); ++p) {
    const Vec2 outward = unit(points[p]);
    EXPECT_NEAR(fields.stress[p].zz, hoop(points[p]), 0.01) << to_text(points[p]);
    EXPECT_LT(norm(fields.stress[p].traction(outward) - (3 - 2 * hoop(points[p])) * outward), 0.02)
        << to_text(points[p]);
  }
}

/// Far from the ends, the radial displacement of the tube is p r^2 / (E t).
TEST(Revolution, AThinTubeFarFromTheAxisMatchesShellTheory) {
  Case model;
  add_rectangle(model.drawing, {1000, 0}, {1000.5, 200}, {"foot", "outside", "top", "inside"}, 1e3);
  model.setup = {.plane_model = PlaneModel::axisymmetric,
                 .boundary_conditions = {"inside", "pressure", "0.01", "foot", "fixed", ""},
                 .number_of_steps = 1,
                 .error_tolerance = 0.001};
  const History history = solved_revolved(model).history();
  const double decay = std::sqrt(1000.25 * 0.5) / std::pow(3 * 0.91, 0.25);
  EXPECT_NEAR(history["DisplacementX_inside"].back() / (0.01 * 1000.25 * 1000.25 / (210000 * 0.5) * (1 - decay / 200)),
              1, 0.005);
  EXPECT_NEAR(history["ForceX_foot"].back() / (-0.01 * decay * 2 * pi * 1000), 1, 0.01);
}

/// Membrane action stiffens a plate by about (deflection / thickness)^2 / 4, even if its rim is radially free.
TEST(Revolution, APlateDeflectedByItsThicknessGivesAWarning) {
  for (const double deflection : {0.1, 1.0}) {
    Case model;
    Pen(model.drawing, {0, 0})
        .line({50, 0}, "bottom", 50)
        .line({50, 1}, "rim", 1)
        .line({49.9, 1}, "rest", 1)
        .line({0, 1}, "top", 50);
    const double pressure = deflection * 64 * 210000 / (12 * 0.91) / std::pow(50, 4) * 1.3 / 5.3;
    model.setup = {.plane_model = PlaneModel::axisymmetric,
                   .boundary_conditions = {"bottom", "pressure", exact_text(pressure), "rest", "uy", "0"},
                   .number_of_steps = 1,
                   .error_tolerance = 0.05};
    EXPECT_EQ(Outputs(model.solve()).has_warning("bends too far"), deflection == 1) << deflection;
  }
}

TEST(Revolution, WearsTheVolumeOfArchardsLawInBothKindsOfSliding) {
  for (const auto& [sliding, distance] : {std::pair{Sliding::small, 0.01}, {Sliding::large, 2.0}}) {
    Case model;
    add_rectangle(model.drawing, {0, -1}, {2, 4}, {"foot", "shaft", "end", "axis"}, 0.1, 1);
    add_rectangle(model.drawing, {2, 0}, {2.3, 1}, {"ring", "back", "ram", "bore"}, 0.07, 2);
    model.setup = {.plane_model = PlaneModel::axisymmetric,
                   .materials = {"shaft", "rigid", ""},
                   .boundary_conditions = {"back", "pressure", "10", "ram", "uy", exact_text(distance) + " * t"},
                   .contacts = {"bore", "shaft", "", ""},
                   .initial_state = InitialState::equilibrium,
                   .wear = {"shaft", "1e-10", "bore", "1e-10"},
                   .sliding = sliding};
    const History history = model.solve().history();
    for (const char* name : {"WornArea_shaft", "WornArea_bore"})
      EXPECT_NEAR(history[name].back() / (1e-10 * history["NormalForce_bore_shaft"][10] * distance), 1, 1e-3)
          << distance;
  }
}

TEST(Revolution, RejectsInputThatIsNotAxisymmetric) {
  const std::vector<std::pair<Table, std::string>> rows{
      {{"top", "grip", "", "top", "rotation", "0.1"}, "row 3: a body of revolution cannot turn"},
      {{"top", "grip", "", "top", "moment", "1"}, "cannot turn in its section"},
      {{"top", "grip", "", "top", "fx", "1"}, "no free radial motion"},
      {{"axis", "pressure", "1"}, "lies on the axis, which is no boundary"},
      {{"top", "ux", "1e-3"}, "and the axis (\"ux = 0\") contradict each other at (0, 1)"}};
  for (const auto& [cells, words] : rows) {
    Case model = two_cylinders(true);
    model.setup.boundary_conditions.resize(3);
    model.setup.boundary_conditions.insert(model.setup.boundary_conditions.end(), cells.begin(), cells.end());
    EXPECT_NE(error_message_of(model).find(words), std::string::npos) << error_message_of(model);
  }
  Case model = two_cylinders(true);
  for (Vec2& point : model.drawing.points) point.x -= 0.5;
  EXPECT_NE(error_message_of(model).find("(-0.5, -1) of body 1 lies at x < 0"), std::string::npos)
      << error_message_of(model);
}

/// The first node of the line has no element before it. The flat is drawn in both directions, and as a block.
TEST(Revolution, ABallOnARigidLineFromTheAxisActsAsOnABlock) {
  std::vector<double> forces;
  for (const std::vector<Vec2>& flat :
       {std::vector<Vec2>{{0, 0}, {15, 0}}, {{15, 0}, {0, 0}}, {{0, -5}, {15, -5}, {15, 0}, {0, 0}, {0, -5}}}) {
    Case model;
    Pen(model.drawing, {0, 0}, 1).arc({0, 10}, pi / 2, "ball", 1).line({0, 10}, "middle", 10);
    model.drawing.add_line(flat, "flat", 2);
    model.setup = {.plane_model = PlaneModel::axisymmetric,
                   .youngs_modulus = 5,
                   .materials = {"flat", "rigid", ""},
                   .boundary_conditions = {"middle", "uy", "-0.01 * t"},
                   .contacts = {"ball", "flat", "", ""},
                   .number_of_steps = 1,
                   .error_tolerance = 0.01};
    forces.push_back(solved_revolved(model).history()["NormalForce_ball_flat"].back());
  }
  const double hertz = 4.0 / 3 * 5 / (1 - 0.3 * 0.3) * std::sqrt(10) * std::pow(0.01, 1.5);
  EXPECT_NEAR(forces[2] / hertz, 1, 0.03);  // a hemisphere is about 2% stiffer than a half-space
  for (const int k : {0, 1}) EXPECT_NEAR(forces[k] / forces[2], 1, 0.01);
}

/// A cylinder on a frictionless flat has a uniform stress, however the rest of the flat's line is drawn.
TEST(Revolution, AnOpenRigidLineMayRunAlongTheAxisOrBendAway) {
  using Line = std::vector<Vec2>;
  for (Line flat :
       {Line{{0, -1}, {0, 0}, {3, 0}}, {{0, 0}, {3, 0}, {3, -1}}, {{0, -2}, {0, -1}, {0, 0}, {3, 0}, {4, 1}}}) {
    for (int variant = 0; variant < 8; ++variant) {
      std::ranges::reverse(flat);
      Case model;
      Pen(model.drawing, {0, 0}, 1).line({2, 0}, "foot", 0.5).line({2, 1}, "side", 0.5).line({0, 1}, "top", 0.5);
      model.drawing.add_line(flat, "flat", 2);
      model.setup = {.plane_model = PlaneModel::axisymmetric,
                     .materials = {"flat", "rigid", ""},
                     .boundary_conditions = {"top", "pressure", "5 * t"},
                     .contacts = {"foot", "flat", "", ""},
                     .number_of_steps = 1,
                     .error_tolerance = variant % 4 < 2 ? 0 : 0.02,
                     .sliding = variant < 4 ? Sliding::small : Sliding::large};
      EXPECT_NEAR(model.solve().frame(1)->contact[1].pressure, 5, 0.01) << to_text(flat[0]) << " " << variant;
    }
  }
}

TEST(Revolution, PathFollowingSolvesVeryDissimilarDiscs) { EXPECT_EQ(audit(random_revolved(979).solve()), ""); }

}  // namespace
}  // namespace sgbem::test
