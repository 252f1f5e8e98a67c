// Models whose errors no rule for a single quantity foresees, each against a closed form or an invariance.
#include <gtest/gtest.h>

#include "solver/base/text.h"
#include "testing/support/sketch.h"

namespace sgbem::test {
namespace {

Solution solve_without_warning(const Case& model) {
  Solution solution = model.solve();
  EXPECT_EQ(join(solution.warnings()), "");
  EXPECT_LE(solution.estimated_error(), model.setup.error_tolerance);
  return solution;
}

/// Returns the lowest and the highest SurfaceStress at the end, on the nodes that `is_chosen` accepts.
std::pair<double, double> stress_range(const Solution& solution, const std::function<bool(Vec2)>& is_chosen) {
  const Frame frame = solution.frame(solution.model().setup.end_time).value();
  std::pair range{infinity, -infinity};
  for (int node = 0; node < count(frame.boundary); ++node) {
    const double stress = frame.boundary[node].surface_stress;
    if (is_chosen(solution.model().mesh.nodes[node].position))
      range = {std::min(range.first, stress), std::max(range.second, stress)};
  }
  return range;
}

Case loaded_block(const std::string& pressure, int steps = 1) {
  Case model;
  add_rectangle(model.drawing, {0, 0}, {100, 50}, {"base", "side", "top", "side"}, 100);
  model.setup = {.boundary_conditions = {"base", "fixed", "", "top", "pressure", pressure},
                 .number_of_steps = steps,
                 .error_tolerance = 0.005};
  return model;
}

bool is_on_top(Vec2 position) { return position.y == 50; }

TEST(MeasuredError, FindsANarrowLoadAnywhere) {
  for (const double centre : {33.3, 50.0, 99.5}) {
    const Solution solution =
        solve_without_warning(loaded_block("if(abs(x - " + exact_text(centre) + ") < 0.01, 100, 0)"));
    EXPECT_NEAR(solution.history()["ForceY_base"].back(), 2, 0.01) << centre;
    EXPECT_NE(solution.summary().find("a jump in the load"), std::string::npos);
  }
}

TEST(MeasuredError, FindsANarrowLoadAtEveryOutputTime) {
  const Solution solution = solve_without_warning(loaded_block("100 * exp(-((x - 10 - 80 * t) / 0.05)^2)", 7));
  for (int step = 1; step <= 7; ++step)
    EXPECT_NEAR(solution.history()["ForceY_base"][step] / (5 * std::sqrt(pi)), 1, 0.005) << step;
}

/// On a half-plane the stress along the edge equals the pressure. The finite block adds about force / size.
TEST(MeasuredError, ResolvesANarrowLoadThatCarriesLittleOfTheForce) {
  const Solution alone = solve_without_warning(loaded_block("1000 * exp(-((x - 41) / 0.1)^2)"));
  EXPECT_NEAR(stress_range(alone, is_on_top).first, -998, 5);
  const double background = stress_range(solve_without_warning(loaded_block("100")), [](Vec2 position) {
                              return is_on_top(position) && std::abs(position.x - 41) < 8;
                            }).first;
  const Solution both = solve_without_warning(loaded_block("100 + 1000 * exp(-((x - 41) / 0.001)^2)"));
  EXPECT_NEAR(stress_range(both, is_on_top).first, background - 1000, 5);
}

Case creeping_bar() {
  Case model;
  add_rectangle(model.drawing, {0, 0}, {10, 10}, {"base", "side", "top", "side"}, 10);
  model.setup = {.youngs_modulus = 1000,
                 .poissons_ratio = 0,
                 .relaxation_time = 100,
                 .boundary_conditions = {"base", "fixed", "", "top", "pressure", "t"},
                 .number_of_steps = 2,
                 .error_tolerance = 0.005};
  return model;
}

/// A ramp p = t strains a Kelvin-Voigt bar by (t - chi (1 - exp(-t / chi))) / E.
TEST(MeasuredError, CoversCreepThatIsFarSlowerThanTheRun) {
  const Solution solution = solve_without_warning(creeping_bar());
  const double error = solution.history()["DisplacementY_top"].back() / (-0.01 * (1 + 100 * std::expm1(-0.01))) - 1;
  EXPECT_LT(std::abs(error), 0.005);
  EXPECT_NEAR(solution.errors().at("DisplacementY_top") / std::abs(error), 1, 0.1);
}

/// The dissipation under a ramp is (t - 1.5 chi) chi p'^2 V / E, once the transient has decayed.
TEST(MeasuredError, CoversTheViscousDissipationOfATransientWithinOneStep) {
  Case model = creeping_bar();
  model.setup.relaxation_time = 0.04;
  model.setup.number_of_steps = 1;
  EXPECT_NEAR(solve_without_warning(model).history()["ViscousDissipation"].back() / (0.94 * 0.04 * 0.1), 1, 0.005);
}

/// With little friction, a compressed ring expands freely: it slips by nu e r under the pressure E e.
TEST(MeasuredError, CoversTheFrictionalDissipation) {
  for (const char* travel : {"-0.005 * t", "-0.005 * t^3"}) {
    Case model;
    add_rectangle(model.drawing, {15, 0}, {30, 5}, {"middle", "side", "face", "side"}, 15);
    model.drawing.add_line({{0, 5}, {40, 5}}, "platen");
    model.setup = {.plane_model = PlaneModel::axisymmetric,
                   .materials = {"platen", "rigid", ""},
                   .boundary_conditions = {"middle", "uy", "0", "platen", "uy", travel},
                   .contacts = {"face", "platen", "1e-4", ""},
                   .number_of_steps = 2,
                   .error_tolerance = 0.005};
    const double exact = 1e-4 * 210 * 0.3e-3 / 2 * 2 * pi * (30 * 30 * 30 - 15 * 15 * 15) / 3;
    EXPECT_NEAR(solve_without_warning(model).history()["FrictionDissipation"].back() / exact, 1, 0.005) << travel;
  }
}

/// A stepped shaft with a groove beside its sharp shoulder. The groove is far closer to that singular point than any
/// fraction of a long shaft's size.
TEST(MeasuredError, APeakBesideASingularPointIsIndependentOfTheShank) {
  const auto groove_stress = [](double shank) {
    Case model;
    Pen pen(model.drawing, {0, -shank});
    pen.line({5, -shank}, "pull", 5).line({5, -1.5}, "side", shank).arc({5, -1.2}, -pi, "groove", 0.05);
    pen.line({5, 0}, "side", 1).line({8, 0}, "side", 3).line({8, 20}, "side", 20).line({0, 20}, "held", 8);
    pen.close("axis", 2 * shank);
    model.setup = {.plane_model = PlaneModel::axisymmetric,
                   .boundary_conditions = {"held", "uy", "0", "pull", "fy", "-5000"},
                   .number_of_steps = 1,
                   .error_tolerance = 0.005};
    const Solution solution = solve_without_warning(model);
    EXPECT_LE(solution.errors().at("SurfaceStress"), 0.005);
    return stress_range(solution, [](Vec2 position) { return position.x > 4 && std::abs(position.y + 1.2) < 0.29; })
        .second;
  };
  EXPECT_NEAR(groove_stress(300) / groove_stress(20), 1, 0.005);
}

TEST(MeasuredError, NamesTheSingularCornersOfABlockThatIsDrawnApart) {
  Case model;
  add_rectangle(model.drawing, {-20, -10}, {20, 0}, {"base", "side", "flat", "side"}, 40);
  add_rectangle(model.drawing, {-5, 0.5}, {5, 2.5}, {"sole", "side", "top", "side"}, 10);
  model.setup = {.boundary_conditions = {"base", "fixed", "", "top", "fy", "-100 * t"},
                 .contacts = {"sole", "flat", "0.3", ""},
                 .number_of_steps = 4,
                 .error_tolerance = 0.01};
  const Solution solution = solve_without_warning(model);
  EXPECT_NE(solution.summary().find("(5, 0.5), a corner in contact"), std::string::npos) << solution.summary();
  // The error of the singular peak is reported, but not covered.
  EXPECT_GT(solution.errors().at("PeakPressure_sole_flat"), solution.estimated_error());
}

TEST(MeasuredError, ATaperIsInContactUpToItsSupport) {
  const double slope = std::tan(2 * pi / 180);
  Case model;
  Pen cone(model.drawing, {0, -5});
  cone.line({10 - 5 * slope, -5}, "side", 10).line({10 + 25 * slope, 25}, "cone", 30).line({0, 25}, "top", 11);
  cone.close("axis", 30);
  Pen seat(model.drawing, {10, 0});
  seat.line({25, 0}, "base", 15).line({25, 20}, "side", 20).line({10 + 20 * slope, 20}, "side", 15).close("seat", 21);
  model.setup = {.plane_model = PlaneModel::axisymmetric,
                 .boundary_conditions = {"base", "uy", "0", "top", "uy", "-0.2 * t"},
                 .contacts = {"cone", "seat", "0.15", ""},
                 .number_of_steps = 2,
                 .error_tolerance = 0.01};
  const Solution solution = solve_without_warning(model);
  EXPECT_NEAR(solution.history()["ContactLength_cone_seat"].back(), 20 * std::hypot(1, slope), 1e-3);
}

/// At the rim of Hertz's point contact, the radial stress has a cusp of the height (1 - 2 nu) p0 / 3.
TEST(MeasuredError, RecoversTheCuspAroundABall) {
  Case model;
  Pen(model.drawing, {0, 0}).arc({0, 10}, pi / 2, "ball", 0.5).line({0, 10}, "middle", 10).close("axis", 10);
  model.drawing.add_line({{0, 0}, {15, 0}}, "flat");
  model.setup = {.plane_model = PlaneModel::axisymmetric,
                 .poissons_ratio = 0.2,
                 .materials = {"flat", "rigid", ""},
                 .boundary_conditions = {"middle", "uy", "-1e-4"},
                 .contacts = {"ball", "flat", "", ""},
                 .number_of_steps = 1,
                 .error_tolerance = 0.005};
  const Solution solution = solve_without_warning(model);
  const double tension = stress_range(solution, [](Vec2 position) { return position.y < 1; }).second;
  EXPECT_NEAR(tension / solution.history()["PeakPressure_ball_flat"].back(), 0.2, 0.005);
}

TEST(MeasuredError, MatchesTheNodesOfBodiesThatAreDrawnApart) {
  Case model;
  add_rectangle(model.drawing, {-20, -10}, {20, 0}, {"base", "side", "flat", "side"}, 40);
  add_rectangle(model.drawing, {-5, 0.5}, {5, 2.5}, {"sole", "side", "top", "side"}, 10);
  model.setup = {.boundary_conditions = {"base", "fixed", "", "top", "uy", "-0.501 * t", "top", "ux", "0.2505 * t"},
                 .contacts = {"sole", "flat", "", ""},
                 .number_of_steps = 1,
                 .error_tolerance = 0.02};
  const Solution solution = solve_without_warning(model);
  const std::vector<Mesh::Node>& nodes = solution.model().mesh.nodes;
  for (const Mesh::Node& node : nodes) {
    const auto is_opposite = [&](const Mesh::Node& other) {
      return norm(other.position - node.position - Vec2{0.25, -0.5}) < 1e-4;
    };
    EXPECT_TRUE(node.position.y != 0.5 || std::ranges::any_of(nodes, is_opposite)) << node.position.x;
  }
}

/// Lame's pressure between two rings of one material is E delta (b^2 - a^2) (c^2 - b^2) / (2 b^3 (c^2 - a^2)).
TEST(MeasuredError, AFitHasNoPeakOnItsLinesOfSymmetryInLargeSliding) {
  Case model;
  for (const auto& [inner, outer, inside, outside] :
       {std::tuple{10.0, 14.02, "free", "rim"}, {14, 30, "bore", "free"}}) {
    Pen pen(model.drawing, {inner, 0});
    pen.line({outer, 0}, "cut", 4)
        .arc({0, 0}, pi / 2, outside, 1)
        .line({0, inner}, "cut", 4)
        .arc({0, 0}, -pi / 2, inside, 1);
  }
  model.setup = {.plane_model = PlaneModel::stress,
                 .boundary_conditions = {"cut", "un", "0"},
                 .contacts = {"rim", "bore", "", ""},
                 .number_of_steps = 1,
                 .error_tolerance = 0.002,
                 .sliding = Sliding::large};
  const double exact = 210000 * 0.02 * (196 - 100) * (900 - 196) / (2.0 * 14 * 196 * 800);
  EXPECT_NEAR(solve_without_warning(model).history()["PeakPressure_rim_bore"].back() / exact, 1, 0.005);
}

/// Friction cancels most of the moment that twists a circlip, so a slip of 1% of its lever changes its deflection by
/// 4%.
TEST(MeasuredError, TakesLargeSlidingWhereFrictionAmplifiesTheSlip) {
  Case model;
  Pen shaft(model.drawing, {0, -10});
  shaft.line({10, -10}, "ground", 10)
      .line({10, 0}, "side", 10)
      .line({9, 0}, "groove", 1)
      .line({0, 0}, "side", 9)
      .close("axis", 10);
  add_rectangle(model.drawing, {9.25, 0}, {12, 1}, {"under", "side", "over", "side"}, 3);
  add_rectangle(model.drawing, {10.35, 1}, {15, 6}, {"housing", "side", "top", "side"}, 5);
  model.setup = {.plane_model = PlaneModel::axisymmetric,
                 .boundary_conditions = {"ground", "fixed", "", "top", "fy", "-1500 * t"},
                 .contacts = {"under", "groove", "0.3", "", "over", "housing", "0.3", ""},
                 .number_of_steps = 2,
                 .error_tolerance = 0.01};
  const double automatic = solve_without_warning(model).history()["DisplacementY_top"].back();
  model.setup.sliding = Sliding::large;
  EXPECT_NEAR(automatic / solve_without_warning(model).history()["DisplacementY_top"].back(), 1, 0.01);
}

/// With little friction, the stick zone under a rigid roller is far narrower than any element.
TEST(MeasuredError, NamesAReversalOfTheSlip) {
  for (const bool half : {false, true}) {
    Case model;
    add_rectangle(model.drawing, {half ? 0.0 : -20.0, -20}, {20, 0}, {"base", "side", "flat", half ? "middle" : "side"},
                  20);
    add_circle(model.drawing, {0, 10}, 10, "roller", 64);
    model.setup = {.poissons_ratio = 0.2,
                   .materials = {"roller", "rigid", ""},
                   .boundary_conditions = {"base", "fixed", "", "roller", "uy", "-0.005 * t"},
                   .contacts = {"roller", "flat", "0.03", ""},
                   .number_of_steps = 2,
                   .error_tolerance = 0.01};
    if (half) model.setup.boundary_conditions.insert(model.setup.boundary_conditions.end(), {"middle", "ux", "0"});
    const std::string summary = solve_without_warning(model).summary();
    EXPECT_NE(summary.find("a reversal of the slip"), std::string::npos) << summary;
  }
}

/// Cattaneo's stick zone is sqrt(1 - Q / (mu P)) of the contact.
TEST(MeasuredError, FindsSlipZonesThatAreNarrowerThanAnElement) {
  Case model;
  const Vec2 start = rotated({0, -50}, -0.2) + Vec2{0, 50};
  Pen pad(model.drawing, start);
  pad.arc({0, 50}, 0.4, "roller", 0.5)
      .line({-start.x, 10}, "side", 20)
      .line({start.x, 10}, "top", 20)
      .close("side", 20);
  add_rectangle(model.drawing, {-10, -10}, {10, 0}, {"base", "side", "flat", "side"}, 20);
  model.setup = {
      .boundary_conditions = {"base", "fixed", "", "top", "grip", "", "top", "fy", "-100", "top", "fx", "3.9 * t"},
      .contacts = {"roller", "flat", "0.3", ""},
      .number_of_steps = 1,
      .initial_state = InitialState::equilibrium,
      .error_tolerance = 0.02};
  const History history = solve_without_warning(model).history();
  EXPECT_NEAR(history["StickLength_roller_flat"].back() / history["ContactLength_roller_flat"].back(), std::sqrt(0.87),
              0.04);
}

TEST(MeasuredError, IsReportedForEveryColumn) {
  Case model = sheared_block();
  model.setup.number_of_steps = 4;
  model.setup.error_tolerance = 0.02;
  const Solution solution = solve_without_warning(model);
  double worst_force = 0;
  for (const std::string& name : solution.history().names) {
    ASSERT_TRUE(solution.errors().contains(name)) << name;
    if (name.find("Force") != std::string::npos) worst_force = std::max(worst_force, solution.errors().at(name));
  }
  EXPECT_GT(worst_force, 0);
  EXPECT_LE(worst_force, solution.estimated_error());
}

/// However late a solve is stopped, the error of the answer that it keeps is no larger than that of an earlier stop.
TEST(MeasuredError, AStopKeepsTheBestAnswer) {
  const Case model = creeping_bar();
  std::vector<double> errors;
  for (int last_cycle = 2;; ++last_cycle) {
    Solver solver;
    int cycle = 0;
    solver.on_round = [&](int number, int) { cycle = number; };
    const Solution solution = solver.solve(model.drawing, model.setup, [&](double) { return cycle <= last_cycle; });
    if (!solution.errors().empty()) errors.push_back(solution.estimated_error());
    if (solution.failure().empty()) break;
  }
  EXPECT_GT(errors.front(), errors.back());
  EXPECT_TRUE(std::ranges::is_sorted(errors, std::greater()));
}

}  // namespace
}  // namespace sgbem::test
