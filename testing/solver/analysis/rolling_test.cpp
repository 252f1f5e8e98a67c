// Rolling and sliding compared with closed-form solutions. The published cases are in the verification tables.

#include <gtest/gtest.h>

#include "solver/base/text.h"
#include "testing/support/generator.h"
#include "testing/support/large_sliding_models.h"

namespace sgbem::test {
namespace {

double hertz_half_width(double load, double radius, double modulus) {
  return std::sqrt(4 * load * radius / (pi * modulus));
}

constexpr double steel_on_steel = 210000 / (2 * (1 - 0.09));

#define EXPECT_WITHIN(value, reference, fraction) EXPECT_NEAR(value, reference, std::abs(reference) * (fraction))

Solution solved(const Case& model) {
  Solution solution = model.solve();
  EXPECT_EQ(solution.failure(), "");
  EXPECT_EQ(join(solution.warnings()), "");
  return solution;
}

TEST(Rolling, ViscousDissipationEqualsWorkOfRollingResistance) {
  constexpr double load = 500;
  const double a = hertz_half_width(load, 10, 2 * steel_on_steel);
  Case model;
  add_circle(model.drawing, {0, 10}, 10, "wheel", 48);
  add_track(model.drawing, {2 * a, 8 * a, a / 16}, 20);
  model.setup.materials = {"wheel", "rigid", ""};
  model.setup.relaxation_time = 0.2 / 6;
  model.setup.boundary_conditions = {
      "ground", "fixed", "", "wheel", "fy", exact_text(-load), "wheel", "ux", exact_text(6 * a) + " * t"};
  model.setup.contacts = {"wheel", "track", "0", ""};
  model.setup.sliding = Sliding::large;
  const History history = solved(model).history();
  const auto late_change = [&](const char* name) { return history[name][20] - history[name][15]; };
  EXPECT_WITHIN(late_change("ViscousDissipation"), history["ForceX_wheel"].back() * late_change("DisplacementX_wheel"),
                0.1);
}

/// The cylinder's indentation is stationary on the cylinder, so only the track's indentation lags.
TEST(Sliding, ViscousDissipationResistsADeformableCylinder) {
  const double a = hertz_half_width(500, 10, steel_on_steel);
  Case model;
  add_wheel(model.drawing, "wheel", 10, {1.5 * a, 1.5 * a, a / 16});
  add_track(model.drawing, {2 * a, 8 * a, a / 12}, 20);
  model.setup.relaxation_time = 0.2 / 6;
  model.setup.boundary_conditions = {"ground",    "fixed", "",     "wheel_hub", "grip", "",
                                     "wheel_hub", "fy",    "-500", "wheel_hub", "ux",   exact_text(6 * a) + " * t"};
  model.setup.contacts = {"wheel", "track", "0", ""};
  model.setup.sliding = Sliding::large;
  const History history = solved(model).history();
  const std::vector<double>& lost = history["ViscousDissipation"];
  EXPECT_WITHIN(history["ForceX_wheel_hub"].back() * 1.5 * a, lost[20] - lost[15], 0.05);
}

TEST(Rolling, UnderresolvedViscousDissipationWarnsOrIsRefined) {
  Case model = random_travel(74);  // a rigid wheel on a wavy road, with three elements in its contact
  EXPECT_NE(join(model.solve().warnings()).find("falls short of ViscousDissipation"), std::string::npos);
  model.setup.error_tolerance = 0.2;
  const History history = solved(model).history();
  const std::vector<double>& residuals = history["EnergyResidual"];
  const auto rolling = std::lower_bound(history["Time"].begin(), history["Time"].end(), 0.11) - history["Time"].begin();
  EXPECT_GT(std::accumulate(residuals.begin() + rolling, residuals.end(), 0.0),
            -0.15 * history["ViscousDissipation"].back());
}

TEST(Sliding, CylinderKeepsHertzPressureAndAccumulatesSurfaceHistory) {
  constexpr double load = 500;
  constexpr double friction = 0.3;
  const double a = hertz_half_width(load, 10, steel_on_steel);
  const double peak = 2 * load / (pi * a);
  Case model;
  add_wheel(model.drawing, "wheel", 10, {1.5 * a, 1.5 * a, a / 16});
  add_track(model.drawing, {2 * a, 42 * a, a / 8}, 30);
  model.setup.boundary_conditions = {"ground",    "fixed", "",
                                     "wheel_hub", "grip",  "",
                                     "wheel_hub", "fy",    exact_text(-load),
                                     "wheel_hub", "ux",    exact_text(40 * a) + " * t"};
  model.setup.contacts = {"wheel", "track", exact_text(friction), ""};
  const Solution solution = solved(model);
  const History& history = solution.history();
  for (int row = 1; row < count(history["Time"]); row += 6) {
    EXPECT_WITHIN(history["PeakPressure_wheel_track"][row], peak, 0.02);
    EXPECT_WITHIN(history["ForceX_wheel_hub"][row], friction * load, 0.01);
  }
  EXPECT_WITHIN(history["FrictionDissipation"].back(), friction * load * 40 * a, 0.01);
  // Small-strain theory ignores the stretch of the surface, so the energy balance has a relative error of that size.
  const double strain = 2 * friction * peak / steel_on_steel;
  EXPECT_WITHIN(history["ExternalWork"].back(), history["FrictionDissipation"].back() + history["StoredEnergy"].back(),
                strain);

  const Frame frame = *solution.frame(1);
  const Mesh& mesh = solution.model().mesh;
  for (int i = 0; i < count(mesh.nodes); ++i) {
    const Vec2 position = mesh.nodes[i].position;
    const PointResult& point = frame.boundary[i];
    if (norm(position) < a / 20 && mesh.nodes[i].turn > 0) {
      EXPECT_WITHIN(std::abs(point.slip), 40 * a, 0.01);
    }
    if (position.y != 0 || std::abs(position.x - 20 * a) > a / 4) continue;
    EXPECT_WITHIN(point.sliding_distance, 2 * a, 0.08);
    EXPECT_WITHIN(point.friction_work, friction * load, 0.03);
    EXPECT_GT(point.swt, 0);
    EXPECT_EQ(point.status, Status::open);
  }
}

double ramp_rotation(const Solution& solution, double time) {
  const Mesh& mesh = solution.model().mesh;
  const Frame frame = *solution.frame(time);
  std::vector<int> ramp;
  for (int e = 0; e < count(mesh.elements); ++e) {
    if (std::abs(mesh.elements[e].tangent.y - 0.5) < 1e-6) ramp.push_back(e);
  }
  const int foot = mesh.elements[ramp.front()].nodes[0];
  const int head = mesh.elements[ramp.back()].nodes[1];
  const Vec2 along = mesh.nodes[head].place - mesh.nodes[foot].place;
  return cross(along, frame.boundary[head].displacement - frame.boundary[foot].displacement) / dot(along, along);
}

TEST(Sliding, SnapFitClimbsItsRampAndReleases) {
  for (const double friction : {0.0, 0.2}) {
    const Solution solution = solved(snap_fit(friction, 0.2));
    const History& history = solution.history();
    for (const int row : {3, 5, 7}) {
      // The ramp grows steeper as the arm bends.
      const double slope = std::tan(pi / 6 + ramp_rotation(solution, history["Time"][row]));
      EXPECT_WITHIN(history["ForceX_root"][row] / -history["ForceY_root"][row],
                    (slope + friction) / (1 - friction * slope), 0.01);
    }
    EXPECT_GT(history["NormalForce_hook_catch"][20], 0);
    EXPECT_EQ(history["NormalForce_hook_catch"].back(), 0);
    EXPECT_NEAR(history["StoredEnergy"].back(), 0, 1e-12);
  }
}

/// The pendulum has no equilibrium in small sliding, and needs many iterations to find its angle in each step.
TEST(Pendulum, InterruptionWithinAStepKeepsEarlierSteps) {
  Case model;
  add_rectangle(model.drawing, {-2, -40}, {2, 0}, {"end", "side", "hinge", "side"}, 1);
  model.setup = {.boundary_conditions = {"hinge", "grip", "", "hinge", "moment", "0", "end", "fx", "30*t"},
                 .number_of_steps = 4};
  model.setup.body_loads = {"*", "by", "-1"};
  int calls = 0;
  EXPECT_EQ(Solver().solve(model.drawing, model.setup, [&](double) { return ++calls > 0; }).failure(), "");
  const Solution stopped = Solver().solve(model.drawing, model.setup, [&](double) { return --calls > 5; });
  EXPECT_NE(stopped.failure().find("was stopped"), std::string::npos) << stopped.failure();
  EXPECT_EQ(stopped.history()["Time"].back(), 0.75);
}

}  // namespace
}  // namespace sgbem::test
