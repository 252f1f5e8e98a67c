#include <gtest/gtest.h>

#include "solver/base/text.h"
#include "testing/support/audit.h"
#include "testing/support/sketch.h"

namespace sgbem::test {
namespace {

TEST(Stepping, LawsEquilibriumAndEnergyHoldInEverySchemeAndSolver) {
  for (const FrictionScheme scheme : {FrictionScheme::implicit, FrictionScheme::semi_implicit}) {
    for (const double relaxation_time : {0.0, 0.05}) {
      for (const double stiffness : {0.0, 2000.0}) {
        std::vector<double> losses;
        for (const ContactMethod method : {ContactMethod::automatic, ContactMethod::mprgp}) {
          Case model = sheared_block();
          model.setup.friction_scheme = scheme;
          model.setup.relaxation_time = relaxation_time;
          model.setup.normal_stiffness = stiffness;
          model.setup.solver = method;
          const Solution solution = model.solve();
          EXPECT_EQ(audit(solution), "");
          EXPECT_EQ(join(solution.warnings()), "");
          losses.push_back(solution.history()["FrictionDissipation"].back());
        }
        EXPECT_NEAR(losses[1] / losses[0], 1, 1e-5);
      }
    }
  }
}

TEST(Stepping, InvariantUnderTranslationRotationReflectionUnitsAndTagOrder) {
  struct Change {
    double angle = 0;
    Vec2 shift;
    double mirror = 1, length = 1, stress = 1;
    bool swap = false;
  };
  const Solution plain = sheared_block().solve();
  const Frame expected = plain.frame(0.9).value();
  for (const Change& change : {Change{.angle = 2.1}, Change{.shift = {1e4, -3e3}}, Change{.mirror = -1},
                               Change{.length = 1e-3, .stress = 1e6}, Change{.swap = true}}) {
    const auto transformed = [&](Vec2 p) {
      return change.length * rotated({change.mirror * p.x, p.y}, change.angle) + change.shift;
    };
    Case model = sheared_block();
    for (Vec2& point : model.drawing.points) point = transformed(point);
    model.setup.youngs_modulus *= change.stress;
    model.setup.materials[1] = exact_text(5000 * change.stress);
    model.setup.boundary_conditions[5] += "*" + exact_text(change.stress);
    model.setup.boundary_conditions[8] += "*" + exact_text(change.stress * change.mirror);
    if (change.swap) std::swap(model.setup.contacts[0], model.setup.contacts[1]);
    const Solution solution = model.solve();
    const Frame frame = solution.frame(0.9).value();
    const std::vector<Mesh::Node>& nodes = solution.model().mesh.nodes;
    for (int i = 0; i < count(nodes); ++i) {
      const Mesh::Node& old = plain.model().mesh.nodes[i];
      const auto same = std::find_if(nodes.begin(), nodes.end(), [&](const Mesh::Node& node) {
        return node.body == old.body && norm(node.position - transformed(old.position)) < 1e-6 * change.length;
      });
      const PointResult& a = expected.boundary[i];
      const PointResult& b = frame.boundary.at(same - nodes.begin());
      ASSERT_NEAR(b.pressure / change.stress, a.pressure, 1e-6);
      ASSERT_NEAR(b.shear / change.stress * change.mirror, a.shear, 1e-6);
      ASSERT_NEAR(b.surface_stress / change.stress, a.surface_stress, 1e-6);
      ASSERT_NEAR(b.swt / change.stress, a.swt, 1e-9);
      ASSERT_NEAR(b.slip / change.length * change.mirror, a.slip, 1e-10);
      ASSERT_NEAR(norm(b.displacement) / change.length, norm(a.displacement), 1e-9);
      ASSERT_EQ(b.status, a.status);
    }
  }
}

TEST(Stepping, ASuddenLoadActsAsARampOfTenSteps) {
  Case sudden = sheared_block();
  sudden.setup.boundary_conditions = {"ground", "fixed", "", "top", "pressure", "1", "top", "shear", "0.2"};
  Case ramp = sudden;
  ramp.setup.boundary_conditions = {"ground", "fixed", "", "top", "pressure", "t", "top", "shear", "0.2*t"};
  ramp.setup.number_of_steps = 10;
  const double stored = ramp.solve().history()["StoredEnergy"].back();
  const History unloaded = sudden.solve().history();
  EXPECT_EQ(unloaded["StoredEnergy"].size(), 21U);
  EXPECT_EQ(unloaded["StoredEnergy"][0], 0);
  EXPECT_NEAR(unloaded["StoredEnergy"][1] / stored, 1, 1e-9);

  sudden.setup.initial_state = InitialState::equilibrium;
  sudden.setup.relaxation_time = 0.2;
  const History resting = sudden.solve().history();
  for (const double energy : resting["StoredEnergy"]) EXPECT_NEAR(energy / stored, 1, 1e-7);
  EXPECT_LT(resting["ViscousDissipation"].back(), 1e-12 * stored);
}

TEST(Stepping, APrescribedStrainRateAddsTheViscousStress) {
  Case model;
  add_rectangle(model.drawing, {0, 0}, {2, 1}, {"bottom", "right", "top", "left"}, 0.5);
  model.setup = {.plane_model = PlaneModel::stress,
                 .youngs_modulus = 100,
                 .relaxation_time = 0.3,
                 .boundary_conditions = {"left", "ux", "0", "bottom", "uy", "0", "right", "ux", "0.02*t"}};
  const Solution solution = model.solve();
  EXPECT_NEAR(solution.history()["ForceX_right"].back(), 100 * 0.01 * (1 + 0.3), 1e-9);
  EXPECT_NEAR(solution.history()["DisplacementY_right"].back(), -0.3 * 0.01 / 2, 1e-12);
}

TEST(Stepping, TwoSupportsShareTheReactionAtTheirNode) {
  Case model;
  Pen(model.drawing, {0, 0})
      .line({1, 0}, "a", 1)
      .line({4, 0}, "b", 3)
      .line({4, 1}, "free", 1)
      .line({0, 1}, "top", 1)
      .close("side", 1);
  model.setup.boundary_conditions = {"a", "uy", "0", "b", "uy", "0", "side", "ux", "0", "top", "pressure", "t"};
  const History history = model.solve().history();
  EXPECT_NEAR(history["ForceY_a"].back(), 0.5 + 1, 1e-9);
  EXPECT_NEAR(history["ForceY_b"].back(), 1 + 1.5, 1e-9);
  EXPECT_NEAR(history["ForceY_side"].back(), 0, 1e-9);
}

TEST(Stepping, SeparatedBodyClosesItsGapWithoutDriftAndOffsetDoesWork) {
  Case model = block_on_base(0.5, 0.5);
  model.setup.boundary_conditions.insert(model.setup.boundary_conditions.end(),
                                         {"top", "fy", "-1e-6*t", "foot", "offset", "0.3 - 0.1*t"});
  const Solution solution = model.solve();
  EXPECT_EQ(audit(solution), "");
  EXPECT_NEAR(solution.history()["DisplacementY_top"].back(), -0.2, 1e-8);
  EXPECT_NEAR(solution.history()["DisplacementX_top"].back(), 0, 1e-12);
  EXPECT_NEAR(solution.history()["NormalForce_foot_seat"].back(), 1e-6, 1e-12);
}

TEST(Stepping, AdaptiveStepsKeepTheResidualBelowTheAutomaticTolerance) {
  Case model = sheared_block();
  model.setup.number_of_steps = 4;
  model.setup.adaptive_steps = true;
  const Solution solution = model.solve();
  const History& history = solution.history();
  EXPECT_EQ(audit(solution), "");
  EXPECT_GT(history["Time"].size(), 30U);
  const std::vector<double>& stored = history["StoredEnergy"];
  for (const double residual : history["EnergyResidual"])
    EXPECT_LE(residual, 1e-3 * *std::max_element(stored.begin(), stored.end()));
  for (const double time : {0.25, 0.5, 0.75, 1.0})
    EXPECT_EQ(std::count(history["Time"].begin(), history["Time"].end(), time), 1);
}

TEST(Stepping, AMillionStepsRun) {
  Case model = block_on_base(2, 2);
  model.setup.boundary_conditions.insert(model.setup.boundary_conditions.end(), {"top", "fy", "-t"});
  model.setup.number_of_steps = 1'000'000;
  EXPECT_NEAR(model.solve().history()["NormalForce_foot_seat"].at(1'000'000), 1, 1e-9);
}

TEST(Stepping, UnloadedBodyDoesNotFollowARetractingPusher) {
  Case model;
  add_rectangle(model.drawing, {0, 0}, {4, 4}, {"foot", "back", "top", "front"}, 0.5, 1);
  add_circle(model.drawing, {-2, 2}, 2, "pusher", 40, 2);
  model.setup.materials = {"pusher", "rigid", ""};
  model.setup.contacts = {"pusher", "front", "", ""};
  model.setup.boundary_conditions = {"foot", "uy", "0", "pusher", "ux", "0.04*t*(1 - t)"};
  EXPECT_NEAR(model.solve().history()["DisplacementX_foot"].back(), 0.01, 1e-9);
}

}  // namespace
}  // namespace sgbem::test
