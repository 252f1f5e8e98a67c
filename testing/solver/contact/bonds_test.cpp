#include <gtest/gtest.h>

#include "solver/base/text.h"
#include "testing/support/audit.h"
#include "testing/support/generator.h"
#include "testing/support/sketch.h"

namespace sgbem::test {
namespace {

void add(Table& table, std::initializer_list<std::string> cells) { table.insert(table.end(), cells); }

Solution solved(const Case& model) {
  Solution solution = model.solve();
  EXPECT_EQ(solution.failure() + join(solution.warnings()), "");
  return solution;
}

/// Two thin blocks of width 2 with non-matching meshes. With Poisson's ratio 0, the grip "top" strains them uniformly.
Case two_blocks(double young = 1e5) {
  Case model;
  add_rectangle(model.drawing, {0, -0.1}, {2, 0}, {"ground", "side", "lower", "side"}, 0.13, 1);
  add_rectangle(model.drawing, {0, 0}, {2, 0.1}, {"upper", "side", "top", "side"}, 0.09, 2);
  model.setup = {
      .youngs_modulus = young, .poissons_ratio = 0, .boundary_conditions = {"ground", "fixed", "", "top", "grip", ""}};
  model.setup.bonds = {"upper", "lower", "", ""};
  model.setup.bond_strengths = {"upper", "lower", "10", "0.1", "20", "0.3"};
  return model;
}

/// A square of side 2, cut into three pieces or, if `circular`, into a circular inclusion and its matrix.
Case cut_square(bool circular) {
  Case model;
  if (circular) {
    add_rectangle(model.drawing, {-1, -1}, {1, 1}, {"edge", "edge", "edge", "edge"}, 0.2, 1);
    add_circle(model.drawing, {0.1, 0}, 0.6, "a", 90, 1);
    add_circle(model.drawing, {0.1, 0}, 0.6, "b", 67, 2);
    model.setup.bonds = {"a", "b", "", ""};
    return model;
  }
  add_rectangle(model.drawing, {-1, -1}, {0.3, 0}, {"edge", "a", "c", "edge"}, 0.17, 1);
  add_rectangle(model.drawing, {0.3, -1}, {1, 0}, {"edge", "edge", "d", "b"}, 0.11, 2);
  add_rectangle(model.drawing, {-1, 0}, {1, 1}, {"e", "edge", "edge", "edge"}, 0.23, 3);
  model.setup.bonds = {"a", "b", "", "", "c", "e", "", "", "e", "d", "", ""};
  return model;
}

TEST(Bonds, PassThePatchTestOnNonMatchingMeshesAndAtTripleJunctions) {
  for (const auto& [circular, tolerance] : {std::pair{false, 1e-4}, {true, 3e-3}}) {
    Case model = cut_square(circular);
    model.setup.youngs_modulus = 1;
    model.setup.poissons_ratio = 0;
    model.setup.boundary_conditions = {"edge", "ux", "1e-4 * (3 * x + 2 * y)", "edge", "uy", "1e-4 * (2 * x - y)"};
    const Solution solution = solved(model);
    const Mesh& mesh = solution.model().mesh;
    const Frame frame = *solution.frame(1);
    const auto stress = [](Vec2 v) { return 1e-4 * Vec2{3 * v.x + 2 * v.y, 2 * v.x - v.y}; };  // equal to the strain
    for (int i = 0; i < count(mesh.nodes); ++i)
      EXPECT_LT(norm(frame.boundary[i].displacement - stress(mesh.nodes[i].position)), 3e-4 * tolerance) << circular;
    for (const Polylines::Line& line : solution.contact().lines) {
      for (const int p : line.points) {
        const Mesh::Node& node = mesh.nodes[solution.contact().points[p].node];
        const Vec2 normal = circular ? node.normal : mesh.elements[line.element].normal;
        if (frame.contact[p].status == Status::open && node.position.y == 0) continue;  // "e" is longer than "c" or "d"
        EXPECT_EQ(frame.contact[p].status, Status::bonded);
        EXPECT_NEAR(frame.contact[p].pressure, -dot(normal, stress(normal)), 10 * 3e-4 * tolerance)
            << to_text(node.position);
      }
    }
  }
}

TEST(Bonds, BondedBeamMatchesMonolithicBeam) {
  std::vector<double> deflections;
  for (const Vec2 cut : {Vec2{}, Vec2{4, 0}, Vec2{0, 0.4}}) {
    Case model;
    if (cut.x > 0) add_rectangle(model.drawing, {0, 0}, {cut.x, 1}, {"bottom", "a", "top", "root"}, 10, 1);
    if (cut.y > 0) add_rectangle(model.drawing, {0, 0}, {10, cut.y}, {"bottom", "tip", "a", "root"}, 10, 1);
    add_rectangle(model.drawing, cut, {10, 1}, {cut.y > 0 ? "b" : "bottom", "tip", "top", cut.x > 0 ? "b" : "root"}, 10,
                  2);
    model.setup = {.boundary_conditions = {"root", "fixed", "", "top", "pressure", "1"},
                   .number_of_steps = 1,
                   .error_tolerance = 0.002};
    if (cut != Vec2{}) model.setup.bonds = {"a", "b", "", ""};
    deflections.push_back(solved(model).history()["DisplacementY_top"].back());
    EXPECT_NEAR(deflections.back() / deflections[0], 1, 0.002) << to_text(cut);
  }
}

TEST(Bonds, ThinCoatingNeedsFewElements) {
  Case model;
  add_rectangle(model.drawing, {0, -50}, {100, 0}, {"ground", "side", "base", "side"}, 100, 1);
  add_rectangle(model.drawing, {0, 0}, {100, 0.1}, {"glue", "side", "top", "side"}, 100, 2);
  model.setup = {.materials = {"top", "630000", "0.3"}, .number_of_steps = 1, .error_tolerance = 0.005};
  model.setup.boundary_conditions = {"ground", "fixed", "", "top", "pressure", "20 * sin(pi * x / 100)^2"};
  model.setup.bonds = {"glue", "base", "", ""};
  const Solution solution = solved(model);
  EXPECT_LT(count(solution.model().mesh.elements), 500);
  const Frame frame = *solution.frame(1);
  for (int p = 0; p < count(frame.contact); ++p) {
    const double x = solution.model().mesh.nodes[solution.contact().points[p].node].position.x;
    EXPECT_NEAR(frame.contact[p].pressure, 20 * std::pow(std::sin(pi * x / 100), 2), 0.005 * 20) << x;
  }
}

TEST(Bonds, ElasticLayerHasItsStiffnessesAndMayFillAGapOrSlide) {
  for (const double gap : {0.0, 0.02}) {
    for (const double shear_stiffness : {0, 30}) {
      Case model = two_blocks(1e9);
      model.drawing = {};
      add_rectangle(model.drawing, {0, -0.5}, {2, 0}, {"ground", "side", "lower", "side"}, 0.13, 1);
      add_rectangle(model.drawing, {0, gap}, {2, 0.5}, {"upper", "side", "top", "side"}, 0.09, 2);
      model.setup.bonds = {"upper", "lower", "100", exact_text(shear_stiffness)};
      model.setup.bond_strengths.clear();
      add(model.setup.boundary_conditions, {"top", "uy", "1e-4", "top", "ux", "2e-4"});
      const Solution solution = solved(model);
      EXPECT_NEAR(solution.history()["ForceY_top"].back(), 2 * 100 * 1e-4, 1e-7);
      EXPECT_NEAR(solution.history()["ForceX_top"].back(), 2 * shear_stiffness * 2e-4, 1e-7);
      EXPECT_EQ(audit_bodies(Outputs(solution), 1), "");
    }
  }
}

TEST(Damage, SoftensUnloadsToTheOriginAndNeverHeals) {
  for (const Sliding sliding : {Sliding::small, Sliding::large}) {
    Case model = two_blocks(1e9);
    model.setup.sliding = sliding;
    model.setup.load_curves = {"way",   "0",   "0", "way",   "1",   "0.008", "way",  "2",   "-1e-8", "way",  "3",
                               "0.004", "way", "4", "0.012", "way", "5",     "0.03", "way", "6",     "-1e-8"};
    add(model.setup.boundary_conditions, {"top", "uy", "way"});
    model.setup.end_time = model.setup.number_of_steps = 6;
    const Solution solution = solved(model);
    const History& history = solution.history();
    const std::array forces{0.0, 12.0, -100.0, 6.0, 8.0, 0.0, -100.0};
    const std::array damage{0.0, 0.4, 0.4, 0.4, 0.6, 1.0, 1.0};
    for (int row = 0; row <= 6; ++row) {
      EXPECT_NEAR(history["ForceY_top"][row], forces[row], 0.01) << row;
      EXPECT_NEAR(history["DamageDissipation"][row], 0.2 * damage[row], 1e-6) << row;
      EXPECT_NEAR(solution.frame(row)->contact[3].damage, damage[row], 1e-6) << row;
      EXPECT_EQ(solution.frame(row)->contact[3].status == Status::bonded, row < 5) << row;
    }
  }
}

/// Summed over both modes, (traction / strength)^2 = 1 at the onset of damage, and energy / toughness = 1 at failure.
TEST(Damage, FollowsTheMixedModeCriteria) {
  Case model = two_blocks(1e9);
  add(model.setup.boundary_conditions, {"top", "uy", "0.6 * 0.02 * t", "top", "ux", "0.8 * 0.03 * t"});
  model.setup.end_time = 1.25;
  model.setup.number_of_steps = 5;
  const History history = solved(model).history();
  EXPECT_NEAR(history["ForceY_top"][1], 2 * 10 * 0.6 * 0.75, 1e-4);
  EXPECT_NEAR(history["ForceX_top"][1], 2 * 20 * 0.8 * 0.75, 1e-4);
  EXPECT_NEAR(history["DamageDissipation"].back(), 2 * (0.36 * 0.1 + 0.64 * 0.3), 1e-6);
}

TEST(Damage, FrictionGrowsWithDamageAndCompressionCausesNone) {
  Case model = two_blocks(1e9);
  add(model.setup.boundary_conditions, {"top", "fy", "-200 * min(t, 1)", "top", "ux", "0.015 * max(0, t - 1)"});
  model.setup.contacts = {"lower", "upper", "0.3", ""};
  model.setup.end_time = model.setup.number_of_steps = 4;
  model.setup.sliding = Sliding::large;
  const Solution solution = solved(model);
  const History& history = solution.history();
  EXPECT_EQ(history["DamageDissipation"][1], 0);
  EXPECT_NEAR(history["ForceX_top"][2], 0.5 * 40 + 0.5 * 60, 0.01);
  EXPECT_NEAR(history["ForceX_top"][4], 60, 0.01);
  EXPECT_NEAR(history["DamageDissipation"][4], 0.6, 1e-4);
  EXPECT_EQ(solution.contact().points.back().pair, 0);
}

/// At the peak load, the soft blocks store more energy than the bond can dissipate, so it snaps.
TEST(Damage, EnergyReleasedByASnapAppearsInTheResidual) {
  Case model = two_blocks(1000);
  model.setup.bond_strengths = {"upper", "lower", "1", "1e-5", "", ""};
  add(model.setup.boundary_conditions, {"top", "uy", "3e-4 * t"});
  model.setup.number_of_steps = 1000;
  const History history = solved(model).history();
  const std::vector<double>& residuals = history["EnergyResidual"];
  EXPECT_NEAR(history["ForceY_top"][666], 2, 0.003);
  EXPECT_NEAR(history["ForceY_top"][667], 0, 1e-9);
  EXPECT_NEAR(residuals[667], 2e-4 - 2e-5, 1e-6);
  EXPECT_NEAR(history["ExternalWork"].back(), 2e-4, 1e-6);
}

TEST(Damage, DebondingUnderForceControlLosesEquilibrium) {
  Case model = two_blocks();
  add(model.setup.boundary_conditions, {"top", "fy", "42 * t"});
  EXPECT_NE(error_message_of(model).find("no equilibrium at t = 0.5:"), std::string::npos) << error_message_of(model);
  EXPECT_NE(error_message_of(model).find("bond that held it"), std::string::npos);
}

/// A double cantilever beam: two arms of 20 x 1, clamped at their right ends and bonded over the last 9 units.
Case split_beam() {
  Case model;
  for (const int body : {1, 2}) {
    const std::string own = std::to_string(body);
    const double far = body == 1 ? -1 : 1;
    Pen(model.drawing, {0, 0}, body)
        .line({11, 0}, "crack" + own, 0.2)
        .line({20, 0}, "glue" + own, 0.08 + 0.01 * body)
        .line({20, far}, "wall", 0.3)
        .line({0, far}, "back", 0.2)
        .close("end" + own, 0.3);
  }
  model.setup = {
      .youngs_modulus = 1e7,
      .boundary_conditions = {"wall", "fixed", "", "end1", "grip", "", "end1", "moment", "0", "end1", "fx", "0"}};
  model.setup.contacts = {"crack1", "crack2", "0", ""};
  model.setup.bonds = {"glue1", "glue2", "", ""};
  model.setup.bond_strengths = {"glue1", "glue2", "20", "1e-4", "30", "2e-4"};
  return model;
}

/// ExternalWork uses the end-of-step forces. The trapezoidal rule here is an independent check.
TEST(Damage, WorkEqualsStoredPlusDissipatedEnergy) {
  for (const Sliding sliding : {Sliding::small, Sliding::large}) {
    Case model = split_beam();
    add(model.setup.boundary_conditions, {"end1", "uy", "-0.003 * t"});
    model.setup.number_of_steps = 400;
    model.setup.sliding = sliding;
    const History history = solved(model).history();
    const std::vector<double>& force = history["ForceY_end1"];
    double area = 0;
    for (int row = 1; row <= 400; ++row) area -= 0.003 / 400 * (force[row] + force[row - 1]) / 2;
    EXPECT_GT(history["DamageDissipation"].back(), area / 5);
    EXPECT_NEAR((history["StoredEnergy"].back() + history["DamageDissipation"].back()) / area, 1, 0.01);
  }
}

TEST(Bonds, ContactAdjoiningABondIsNeitherTruncatedNorOverconstrained) {
  for (const Sliding sliding : {Sliding::small, Sliding::large}) {
    Case model = split_beam();
    add(model.setup.boundary_conditions, {"back", "pressure", "t", "end1", "fy", "0.01 * t"});
    model.setup.sliding = sliding;
    const Solution solution = model.solve();
    EXPECT_EQ(join(solution.warnings()), "");
    const Frame frame = *solution.frame(1);
    for (int p = 0; p < count(frame.contact); ++p) {
      const double x = solution.model().mesh.nodes[solution.contact().points[p].node].position.x;
      if (std::abs(x - 11) < 1) {
        EXPECT_NEAR(frame.contact[p].pressure, 1, 0.1) << x;
      }
    }
  }
}

TEST(Bonds, SurviveAFullRotationAndAllowSlidingAfterFailure) {
  Case model;
  add_rectangle(model.drawing, {0, -1}, {6, 0}, {"ground", "side", "lower", "side"}, 0.13, 1);
  add_rectangle(model.drawing, {0.5, 0}, {2.5, 0.4}, {"upper", "side", "top", "side"}, 0.09, 2);
  model.setup.bonds = {"upper", "lower", "", ""};
  Case rotating = model;
  rotating.setup.boundary_conditions = {"ground",     "grip", "",         "ground", "rotation",
                                        "2 * pi * t", "top",  "pressure", "-5"};
  const Solution rotated = solved(rotating);
  for (int row = 1; row <= 20; ++row) {
    EXPECT_NEAR(rotated.history()["NormalForce_upper_lower"][row], -10, 1e-3) << row;
    EXPECT_NEAR(rotated.history()["StoredEnergy"][row] / rotated.history()["StoredEnergy"][1], 1, 1e-5) << row;
  }

  model.setup.boundary_conditions = {"ground", "fixed", "",    "top", "grip", "",
                                     "top",    "fy",    "-50", "top", "ux",   "3 * t"};
  model.setup.bond_strengths = {"upper", "lower", "10", "0.1", "", ""};
  model.setup.friction_coefficient = 0.2;
  const Solution slid = solved(model);
  EXPECT_TRUE(slid.model().is_large_sliding());
  EXPECT_NEAR(slid.history()["ForceX_top"].back(), 10, 0.02);
  EXPECT_NEAR(slid.history()["DamageDissipation"].back(), 0.2, 1e-6);
  EXPECT_NEAR(slid.history()["BrokenLength_upper_lower"].back(), 2, 1e-9);
}

TEST(Bonds, SlidingBondActsAsHingeOrGuideInLargeMotion) {
  Case hinge;
  add_circle(hinge.drawing, {}, 2, "ground", 30, 1);
  add_circle(hinge.drawing, {}, 1, "bore", 60, 1);
  add_circle(hinge.drawing, {}, 1, "pin", 47, 2);
  add_circle(hinge.drawing, {}, 0.4, "hub", 24, 2);
  hinge.setup.boundary_conditions = {"ground", "fixed", "",     "hub", "grip",     "",
                                     "hub",    "fy",    "-100", "hub", "rotation", "4 * t"};
  hinge.setup.bonds = {"pin", "bore", "", "0"};
  const History rotated = solved(hinge).history();
  for (int row = 1; row <= 20; ++row) {
    EXPECT_NEAR(rotated["Moment_hub"][row], 0, 0.2) << row;
    EXPECT_NEAR(rotated["DisplacementY_hub"][row] / rotated["DisplacementY_hub"][1], 1, 0.01) << row;
  }

  for (const char* material : {"", "rigid"}) {
    const auto guided_from = [&](double x) {
      Case guide;
      add_rectangle(guide.drawing, {0, -1}, {12, 0}, {"ground", "end", "rail", "root"}, 0.1, 1);
      add_rectangle(guide.drawing, {x, 0}, {x + 1, 0.5}, {"shoe", "side", "top", "side"}, 0.13, 2);
      guide.setup.materials = {"shoe", material, ""};
      guide.setup.boundary_conditions = {
          "root", "fixed", "", "top", "fy", "2", "top", "ux", exact_text(10 - x) + " * t"};
      if (*material == 0) add(guide.setup.boundary_conditions, {"top", "grip", ""});
      guide.setup.bonds = {"shoe", "rail", "", "0"};
      return solved(guide).history();
    };
    const History slid = guided_from(2);
    EXPECT_NEAR(slid["NormalForce_shoe_rail"].back(), -2, 0.01) << material;
    EXPECT_NEAR(slid["DisplacementY_top"].back() / guided_from(10)["DisplacementY_top"].back(), 1, 0.01) << material;
  }
}

TEST(PowerLaw, ExponentOneIsLinearAndOthersAreSatisfiedAtEveryNode) {
  Case model = sheared_block();
  model.setup.normal_stiffness = 1e4;
  const History linear = model.solve().history();
  model.setup.compliance_exponents = {"seat", "foot", "1"};
  EXPECT_EQ(model.solve().history().columns, linear.columns);
  for (const double exponent : {1.001, 1.5, 3.0, 30.0}) {
    for (const FrictionScheme scheme : {FrictionScheme::implicit, FrictionScheme::semi_implicit}) {
      model.setup.compliance_exponents[2] = exact_text(exponent);
      model.setup.normal_stiffness = std::pow(1e4, exponent);
      model.setup.friction_scheme = scheme;
      EXPECT_EQ(audit(model.solve()), "") << exponent;
    }
  }
}

TEST(Bonds, RandomModelsThatOnceFailedPassTheAudit) {
  for (const unsigned seed : {271, 1138, 1423, 1437, 1479}) EXPECT_EQ(audit(random_bonds(seed).solve()), "") << seed;
}

TEST(Bonds, InvalidRowsReportLocationAndRemedy) {
  const std::vector<std::tuple<Table Setup::*, Table, std::string>> rows{
      {&Setup::bonds, {"upper", "lower", "0", ""}, "Bonds, row 1: the normal stiffness is 0"},
      {&Setup::bonds, {"upper", "lower", "", "-1"}, "must not be negative"},
      {&Setup::bonds, {"upper", "lower", "", "", "lower", "upper", "", ""}, "Bonds, row 2: the tags"},
      {&Setup::bonds,
       {"upper", "lower", "499", ""},
       "normal stiffness of 499 is below strength^2 / (2 toughness) = 500"},
      {&Setup::bonds, {"upper", "lower", "", "600"}, "shear stiffness of 600"},
      {&Setup::bonds, {}, "BondStrengths, row 1: the tags \"upper\" and \"lower\" are in no row of Bonds"},
      {&Setup::bonds, {"upper", "lower", "", "", "top", "lower", "", ""}, "Bonds, row 2: no node of the tags"},
      {&Setup::bond_strengths, {"upper", "lower", "10", "", "", ""}, "the toughness is missing"},
      {&Setup::bond_strengths, {"upper", "lower", "0", "1", "", ""}, "the strength is 0"},
      {&Setup::compliance_exponents, {"upper", "lower", "0.5"}, "must be at least 1"},
      {&Setup::compliance_exponents, {"upper", "lower", "2"}, "needs a normal stiffness"},
      {&Setup::compliance_exponents, {"upper", "top", "2"}, "are in no row of Contacts"}};
  for (const auto& [table, cells, words] : rows) {
    Case model = two_blocks();
    model.setup.*table = cells;
    EXPECT_NE(error_message_of(model).find(words), std::string::npos) << error_message_of(model);
  }
}

TEST(Bonds, SeparatedEdgesCauseAnErrorOrWarning) {
  for (const auto& [left, right, words] : {std::tuple{0.5, 0.5, "too far to glue"}, {0.0, 0.3, "not glued there"}}) {
    Case model = two_blocks();
    model.drawing = {};
    add_rectangle(model.drawing, {0, -1}, {2, 0}, {"ground", "side", "lower", "side"}, 0.13, 1);
    Pen(model.drawing, {0, left}, 2)
        .line({2, right}, "upper", 0.1)
        .line({2, 1}, "side", 0.1)
        .line({0, 1}, "top", 0.1)
        .close("side", 0.1);
    const std::string error = error_message_of(model);
    EXPECT_NE((error.empty() ? join(model.solve().warnings()) : error).find(words), std::string::npos) << error;
  }
}

}  // namespace
}  // namespace sgbem::test
