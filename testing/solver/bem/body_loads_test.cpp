#include <gtest/gtest.h>

#include "solver/base/text.h"
#include "testing/support/audit.h"
#include "testing/support/sketch.h"

namespace sgbem::test {
namespace {

constexpr std::array all_planes{PlaneModel::strain, PlaneModel::stress, PlaneModel::axisymmetric};

Solution solved(const Case& model) {
  Solution solution = model.solve();
  EXPECT_EQ(solution.failure() + join(solution.warnings()), "");
  return solution;
}

/// Returns a 1 x 4 block that rests on a rigid "floor" by contact. In the axisymmetric case it is a rod.
Case column(PlaneModel plane, Sliding sliding) {
  Case model;
  add_rectangle(model.drawing, {0, 0}, {1, 4}, {"foot", "side", "top", "middle"}, 0.1, 1);
  Pen(model.drawing, {0, 0}, 2).line({2, 0}, "floor", 2);
  model.setup = {.plane_model = plane,
                 .youngs_modulus = 1e5,
                 .poissons_ratio = 0,
                 .materials = {"floor", "rigid", ""},
                 .boundary_conditions = {"middle", "ux", "0", "floor", "fixed", ""},
                 .contacts = {"foot", "floor", "", ""},
                 .sliding = sliding};
  return model;
}

double top_of(const Solution& solution, double time) {
  const std::vector<Mesh::Node>& nodes = solution.model().mesh.nodes;
  const auto top = std::find_if(nodes.begin(), nodes.end(), [](const Mesh::Node& n) {
    return n.position == Vec2{1, 4};
  });
  return solution.frame(time)->boundary[top - nodes.begin()].displacement.y;
}

TEST(BodyLoads, AColumnShortensAndStoresEnergyUnderItsWeight) {
  for (const PlaneModel plane : all_planes) {
    for (const Sliding sliding : {Sliding::small, Sliding::large}) {
      Case model = column(plane, sliding);
      model.setup.body_loads = {"*", "by", "-3 * t"};
      const Solution solution = solved(model);
      const double section = plane == PlaneModel::axisymmetric ? pi : 1;
      const History& history = solution.history();
      EXPECT_NEAR(history["NormalForce_foot_floor"].back() / (12 * section), 1, 1e-6);
      EXPECT_NEAR(top_of(solution, 1) / (-3 * 16 / 2e5), 1, 1e-3);
      EXPECT_NEAR(history["StoredEnergy"].back() / (9 * 64 * section / 6e5), 1, 1e-3);
      EXPECT_NEAR(history["ExternalWork"].back() / history["StoredEnergy"].back(), 1.05, 1e-6);  // 1 + 1 / (20 steps)
      EXPECT_EQ(audit(solution), "");
    }
  }
}

TEST(BodyLoads, AViscousBodyCreepsUnderItsWeightButExpandsAtOnce) {
  for (const PlaneModel plane : all_planes) {
    for (const Sliding sliding : {Sliding::small, Sliding::large}) {
      Case model = column(plane, sliding);
      model.setup.relaxation_time = 0.5;
      model.setup.body_loads = {"foot", "by", "-3", "body:1", "expansion", "1e-3 * t"};
      const Solution solution = solved(model);
      EXPECT_NEAR(top_of(solution, 1), 4e-3 - 3 * 16 / 2e5 * (1 - std::pow(1.1, -20)), 3e-7);
      EXPECT_EQ(audit(solution), "");
    }
  }
}

TEST(BodyLoads, ExpansionIsStressFreeIfUnconstrainedAndFullyStressedIfClamped) {
  for (const PlaneModel plane : all_planes) {
    Case model;
    add_rectangle(model.drawing, {1, 0}, {3, 1}, {"edge", "edge", "edge", "edge"}, 0.3);
    model.setup = {.plane_model = plane, .youngs_modulus = 1000, .poissons_ratio = 0.25, .number_of_steps = 1};
    model.setup.body_loads = {"*", "expansion", "1e-3"};
    const Solution free = solved(model);
    const Frame frame = *free.frame(1);
    const double strain = plane == PlaneModel::strain ? 1.25e-3 : 1e-3;
    for (int i = 0; i < count(frame.boundary); ++i) {
      const Vec2 arm = free.model().mesh.nodes[i].position - free.model().mesh.nodes[0].position;
      EXPECT_LT(norm(frame.boundary[i].displacement - frame.boundary[0].displacement - strain * arm), 1e-12);
      EXPECT_LT(std::hypot(frame.boundary[i].surface_stress, frame.boundary[i].hoop_stress), 1e-9);
    }
    EXPECT_NEAR(free.history()["StoredEnergy"].back(), plane == PlaneModel::strain ? 1e-3 : 0, 1e-12);

    model.setup.boundary_conditions = {"edge", "fixed", ""};
    const Solution clamped = solved(model);
    const double pressure = plane == PlaneModel::stress ? 1 / 0.75 : 2;
    const double volume = plane == PlaneModel::axisymmetric ? 8 * pi : 2;
    EXPECT_NEAR(clamped.frame(1)->boundary[3].surface_stress, -pressure, 1e-6);
    EXPECT_NEAR(clamped.history()["StoredEnergy"].back(),
                (plane == PlaneModel::stress ? 1 : 1.5) * pressure * 1e-3 * volume, 1e-8);
  }
}

/// All energy is in the fixed-boundary term. A clamped disc under body force b stores b^2 pi r^4 / (8 (lambda + 3 G)).
TEST(BodyLoads, AClampedDiscStoresEnergyAndHasItsExactWeightOnAnyMesh) {
  Case model;
  Pen(model.drawing, {1, 0}).arc({}, pi, "rim", 0.03, 0.1).arc({}, pi, "rim", 0.1, 0.06);
  model.setup = {
      .youngs_modulus = 2.5, .poissons_ratio = 0.25, .boundary_conditions = {"rim", "fixed", ""}, .number_of_steps = 1};
  model.setup.body_loads = {"*", "bx", "0.6e-3", "*", "by", "-0.8e-3"};
  const History history = solved(model).history();
  EXPECT_NEAR(history["ForceY_rim"].back() / (0.8e-3 * pi), 1, 1e-9);
  EXPECT_NEAR(history["StoredEnergy"].back() / (1e-6 * pi / 32), 1, 0.005);
}

TEST(BodyLoads, ABladeStretchesAsItSpins) {
  Case model;
  add_rectangle(model.drawing, {100, -1}, {160, 1}, {"side", "tip", "side", "root"}, 100);
  model.setup = {.plane_model = PlaneModel::stress,
                 .boundary_conditions = {"root", "ux", "0", "tip", "pressure", "0"},
                 .number_of_steps = 1,
                 .error_tolerance = 0.002};
  model.setup.body_loads = {"root", "spin", "0.01"};
  const History history = solved(model).history();
  EXPECT_NEAR(history["ForceX_root"].back(), -0.01 * 130 * 120, 1e-8);
  EXPECT_NEAR(
      history["DisplacementX_tip"].back() / (0.01 / 210000 * (160.0 * 160 * 60 / 2 - (160.0 * 160 * 160 - 1e6) / 6)), 1,
      0.002);
}

TEST(BodyLoads, WeightKeepsItsDirectionAsABodyRotates) {
  for (const char* material : {"", "rigid"}) {
    Case model;
    add_rectangle(model.drawing, {0, -0.5}, {4, 0.5}, {"side", "side", "side", "root"}, 0.1);
    model.setup = {.materials = {"root", material, ""},
                   .boundary_conditions = {"root", "rotation", "2 * pi * t"},
                   .pivots = {"root", "0", "0"}};
    model.setup.body_loads = {"root", "by", "-2"};
    if (*material == 0) {
      model.setup.boundary_conditions.insert(model.setup.boundary_conditions.end(), {"root", "grip", ""});
    } else {  // a weight frees a rigid body's translation, so another body must support it
      model.drawing = {};
      add_circle(model.drawing, {}, 1, "root", 50, 1);
      add_rectangle(model.drawing, {-3, -3}, {3, -1}, {"ground", "side", "flat", "side"}, 0.1, 2);
      model.setup.boundary_conditions.insert(model.setup.boundary_conditions.end(), {"ground", "fixed", ""});
      model.setup.contacts = {"root", "flat", "", ""};
    }
    const History history = model.solve().history();
    for (int row = 1; row <= 20; ++row) {
      EXPECT_NEAR(history[*material == 0 ? "ForceY_root" : "ForceY_ground"][row], *material == 0 ? 8 : 2 * pi, 1e-6)
          << row;
      EXPECT_NEAR(history["Moment_root"][row], *material == 0 ? 16 * std::cos(pi * row / 10) : 0, 0.01) << row;
    }
  }
}

TEST(BodyLoads, SurfacesOfOneMaterialAreBondedIfOnlyOneIsHeated) {
  Case model;
  model.drawing.points = {{0, 0}, {20, 0}, {20, 1}, {0, 1}, {20, 2}, {0, 2}};
  model.drawing.surfaces = {{{0, 1, 2, 3}, "1", 1}, {{3, 2, 4, 5}, "2", 2}};
  model.setup = {.plane_model = PlaneModel::stress, .number_of_steps = 1, .error_tolerance = 0.005};
  model.setup.body_loads = {"body:2", "expansion", "1e-4"};
  const Solution solution = solved(model);
  const Frame frame = *solution.frame(1);
  for (int i = 0; i < count(frame.boundary); ++i) {
    const Vec2 position = solution.model().mesh.nodes[i].position;
    // Timoshenko's bimetal strip
    if (position.y == 0 && std::abs(position.x - 10) < 5) {
      EXPECT_NEAR(frame.boundary[i].surface_stress, -21.0 / 4, 0.1) << position.x;
    }
  }
  EXPECT_EQ(count(solution.model().pairs), 1);
}

TEST(BodyLoads, InvalidRowsAreReportedWithLocationAndRemedy) {
  const std::vector<std::pair<Table, std::string>> rows{
      {{"*", "gravity", "1"},
       "BodyLoads, row 1: the kind \"gravity\" is unknown. The kinds are bx, by, spin, expansion."},
      {{"*", "pressure", "1"}, "Move the row to BoundaryConditions"},
      {{"*", "by", ""}, "has no value"},
      {{"*", "by", "x"}, "uses x or y"},
      {{"*", "bx", "1"}, "a body of revolution takes no \"bx\""},
      {{"body:3", "by", "1"}, "there is no \"body:3\""},
      {{"floor", "by", "1"}, "rigid and open"},
      {{"floor", "expansion", "1"}, "body 2 is rigid"},
      {{"*", "by", "1"}, "no equilibrium"},
      {{"*", "spin", "1 / abs(t - 0.5)"}, "BodyLoads, row 1: the formula"}};
  for (const auto& [cells, words] : rows) {
    Case model = column(PlaneModel::axisymmetric, Sliding::automatic);
    model.setup.body_loads = cells;
    EXPECT_NE(error_message_of(model).find(words), std::string::npos) << error_message_of(model);
  }
  Case model = column(PlaneModel::strain, Sliding::automatic);
  model.setup.boundary_conditions = {"middle", "ux", "0.5 * t"};
  model.setup.body_loads = {"*", "spin", "1e-3", "*", "by", "-1"};
  EXPECT_NE(error_message_of(model).find("holds only where it was drawn"), std::string::npos)
      << error_message_of(model);
  model.setup.boundary_conditions = {"middle", "by", "1"};
  EXPECT_NE(error_message_of(model).find("Move the row to BodyLoads"), std::string::npos) << error_message_of(model);
}

}  // namespace
}  // namespace sgbem::test
