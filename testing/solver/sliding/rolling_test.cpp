// Rolling and sliding against closed forms and published values.

#include <gtest/gtest.h>

#include "solver/core/text.h"
#include "testing/support/travel.h"

namespace sgbem::test {
namespace {

/// The change of a column over the last quarter of the run, when the rolling is steady.
double late_change(const History& history, const std::string& name) {
  const std::vector<double>& column = history[name];
  return column.back() - column[(column.size() - 1) * 3 / 4];
}

/// The range of a column after the first row, over its mean.
double ripple(const std::vector<double>& column) {
  const auto [low, high] = std::minmax_element(column.begin() + 1, column.end());
  return 2 * (*high - *low) / std::abs(*high + *low);
}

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

TEST(Rolling, CreepsAndSticksAsCarterFound) {
  constexpr double load = 178.9;
  Case model = driven_wheel(500, load, 0.3, 0.64 * 0.3 * load, {1.5, 9.5, 0.06}, 8);
  model.setup.youngs_modulus = 2 * 82000 * 1.28;
  model.setup.poissons_ratio = 0.28;
  const Solution solution = solved(model);
  const History& history = solution.history();
  const double rolled = -500 * late_change(history, "Rotation_wheel_hub");
  EXPECT_WITHIN(1 - late_change(history, "DisplacementX_wheel_hub") / rolled, 2.4e-4, 0.03);
  EXPECT_WITHIN(history["StickLength_wheel_track"].back(), 1.2, 0.03);
  EXPECT_WITHIN(history["ContactLength_wheel_track"].back(), 2, 0.01);
  EXPECT_WITHIN(history["Moment_wheel_hub"].back(), -500 * 0.64 * 0.3 * load, 1e-3);
  // All that the drive loses to creep is the work of friction.
  EXPECT_WITHIN(late_change(history, "FrictionDissipation"), 0.64 * 0.3 * load * 2.4e-4 * rolled, 0.05);
  EXPECT_WITHIN(late_change(history, "ExternalWork"), 0.64 * 0.3 * load * 2.4e-4 * rolled, 0.03);
}

TEST(Rolling, UnlikeRollersCreepAsBentallAndJohnsonFound) {
  for (const auto& [friction, creep] : {std::pair{0.05, 4.294e-4}, {10.0, 3.591e-4}}) {
    Case model;
    const Path path{0.15, 0.95, 0.005};
    add_wheel(model.drawing, "soft", 50, path);
    add_wheel(model.drawing, "hard", 50, path, -1);
    model.setup.materials = {"soft", exact_text(2 * 23000 * 1.31), "0.31",
                             "hard", exact_text(2 * 82000 * 1.28), "0.28"};
    model.setup.boundary_conditions = {"soft_hub", "grip",     "",         "soft_hub", "fy",
                                       "-16.2019", "soft_hub", "moment",   "0",        "hard_hub",
                                       "grip",     "",         "hard_hub", "rotation", "0.8 / 50 * t"};
    model.setup.contacts = {"soft", "hard", exact_text(friction), ""};
    model.setup.sliding = Sliding::large;
    const History history = solved(model).history();
    EXPECT_WITHIN(-1 - late_change(history, "Rotation_soft_hub") / late_change(history, "Rotation_hard_hub"), creep, 0.03);
  }
}

TEST(Rolling, TenContactWidthsLeaveNoRipple) {
  Case model = driven_wheel(10, 0, 0.3, 0, {0.4, 6.9, 0.023}, 6.5);
  model.setup.boundary_conditions[7] = "uy";
  model.setup.boundary_conditions[8] = "-0.018";
  model.setup.number_of_steps = 73;
  const History history = solved(model).history();
  const double width = 2 * hertz_half_width(history["NormalForce_wheel_track"].back(), 10, steel_on_steel);
  EXPECT_GT(history["DisplacementX_wheel_hub"].back(), 10 * width);
  EXPECT_LT(ripple(history["NormalForce_wheel_track"]), 0.005);
  EXPECT_LT(ripple(history["PeakPressure_wheel_track"]), 0.02);
}

TEST(Rolling, AViscousTrackResistsARigidCylinder) {
  constexpr double load = 500;
  const double a = hertz_half_width(load, 10, 2 * steel_on_steel);
  for (const double lag : {0.05, 0.2}) {
    Case model;
    add_circle(model.drawing, {0, 10}, 10, "wheel", 48);
    add_track(model.drawing, {2 * a, 8 * a, a / 16}, 20);
    model.setup.materials = {"wheel", "rigid", ""};
    model.setup.relaxation_time = lag / 6;
    model.setup.boundary_conditions = {
        "ground", "fixed", "", "wheel", "fy", exact_text(-load), "wheel", "ux", exact_text(6 * a) + " * t"};
    model.setup.contacts = {"wheel", "track", "0", ""};
    model.setup.sliding = Sliding::large;
    const History history = solved(model).history();
    const double resistance = lag * a * load / 10 * (1 - lag / 2);
    EXPECT_WITHIN(history["ForceX_wheel"].back(), resistance, 0.05);
    EXPECT_WITHIN(late_change(history, "ViscousDissipation"), resistance * 1.5 * a, 0.1);
  }
}

TEST(Sliding, ACylinderKeepsHertzsPressureAndLeavesItsTraces) {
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
  // Small strains leave out the stretch of the surface, so the balance can lack that fraction.
  const double strain = 2 * friction * peak / steel_on_steel;
  EXPECT_WITHIN(history["ExternalWork"].back(), history["FrictionDissipation"].back() + history["StoredEnergy"].back(), strain);

  const Frame frame = *solution.frame(1);
  const Mesh& mesh = solution.model().mesh;
  for (int i = 0; i < count(mesh.nodes); ++i) {
    const Vec2 place = mesh.nodes[i].position;
    const PointResult& point = frame.boundary[i];
    if (norm(place - Vec2{0, 0}) < a / 20 && mesh.nodes[i].turn > 0) EXPECT_WITHIN(std::abs(point.slip), 40 * a, 0.01);
    if (place.y != 0 || std::abs(place.x - 20 * a) > a / 4) continue;
    EXPECT_WITHIN(point.sliding_distance, 2 * a, 0.08);
    EXPECT_WITHIN(point.friction_work, friction * load, 0.03);
    EXPECT_GT(point.swt, 0);
    EXPECT_EQ(point.status, Status::open);
  }
}

TEST(Sliding, AWedgeClimbsAsStaticsSays) {
  for (const double friction : {0.0, 0.2}) {
    Case model = sliding_wedge(friction);
    model.setup.sliding = Sliding::large;
    const History history = solved(model).history();
    for (const int row : {3, 11, 19})
      EXPECT_WITHIN(history["ForceX_back"][row] / 500, (0.1 + friction) / (1 - 0.1 * friction), 0.002);
  }
}

double turn_of_ramp(const Solution& solution, double time) {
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

TEST(Sliding, ASnapFitClimbsItsRampAndLetsGo) {
  for (const double friction : {0.0, 0.2}) {
    const Solution solution = solved(snap_fit(friction, 0.2));
    const History& history = solution.history();
    for (const int row : {3, 5, 7}) {
      // The ramp grows steeper as the arm bends.
      const double slope = std::tan(pi / 6 + turn_of_ramp(solution, history["Time"][row]));
      EXPECT_WITHIN(history["ForceX_root"][row] / -history["ForceY_root"][row], (slope + friction) / (1 - friction * slope), 0.01);
    }
    EXPECT_GT(history["NormalForce_hook_catch"][20], 0);
    EXPECT_EQ(history["NormalForce_hook_catch"].back(), 0);
    EXPECT_NEAR(history["StoredEnergy"].back(), 0, 1e-12);
  }
}

TEST(Sliding, APadWearsALongTrackAsArchardSays) {
  Case model;
  add_rectangle(model.drawing, {0, 0}, {2, 1}, {"pad", "flank", "top", "flank"}, 0.1, 2);
  add_track(model.drawing, {1, 23, 0.13}, 5);
  model.setup.boundary_conditions = {"ground", "fixed", "",     "top", "grip", "",
                                     "top",    "fy",    "-100", "top", "ux",   "20 * t"};
  model.setup.contacts = {"pad", "track", "0.2", ""};
  model.setup.wear = {"pad", "1e-6", "track", "3e-6"};
  const Solution solution = solved(model);
  EXPECT_WITHIN(solution.history()["WornArea_pad"].back(), 1e-6 * 100 * 20, 0.01);
  EXPECT_WITHIN(solution.history()["WornArea_track"].back(), 3e-6 * 100 * 20, 0.01);
  const Frame frame = *solution.frame(1);
  const Mesh& mesh = solution.model().mesh;
  for (int i = 0; i < count(mesh.nodes); ++i) {
    if (mesh.nodes[i].position.y == 0 && std::abs(mesh.nodes[i].position.x - 11) < 0.3)
      EXPECT_WITHIN(frame.boundary[i].wear_depth, 3e-6 * 100, 0.03);
  }
}

}  // namespace
}  // namespace sgbem::test
