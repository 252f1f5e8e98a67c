#include "testing/solver/solid/models.h"

namespace sgbem::test {
namespace {

constexpr double elastic_approach = 4 * 10 / steel;  ///< of `pressed_cubes`

TEST(SolidPhysics, APowerLawAddsItsPenetration) {
  SolidCase model = pressed_cubes();
  model.set("NormalStiffness", 1e9);
  model.add_row("ComplianceExponents", {"az1", "bz0", "2"});
  EXPECT_TRUE(is_near(SolidResult(model).last("DisplacementZ_bz1"), -elastic_approach - 1e-4, 1e-4));
}

TEST(SolidPhysics, AViscousBodyLagsBehindARamp) {
  SolidCase model = pressed_cubes();
  model.set("RelaxationTime", 0.05);
  model.set("NumberOfSteps", 20);
  EXPECT_TRUE(is_near(SolidResult(model).last("DisplacementZ_bz1"), -0.95 * elastic_approach, 1e-4));
}

TEST(SolidPhysics, BondsCarryTension) {
  for (const auto& [stiffness, opening] : {std::pair("", 0.0), std::pair("1e5", 1e-4)}) {
    SolidCase model = stacked_cubes();
    model.add_row("Bonds", {"az1", "bz0", stiffness, ""});
    model.load("bz1", "tz", "10");
    EXPECT_TRUE(is_near(SolidResult(model).last("DisplacementZ_bz1"), elastic_approach + opening, 2e-4));
  }
}

TEST(SolidPhysics, ExpansionAnOffsetAndAPreloadClampTheCubes) {
  const std::vector<std::pair<std::string, Table>> causes{{"BodyLoads", {"*", "expansion", "10 / 210000 * t"}},
                                                          {"BoundaryConditions", {"az1", "offset", "-40 / 210000"}},
                                                          {"Preloads", {"az1", "40", "1"}}};
  for (const auto& [table, row] : causes) {
    SolidCase model = stacked_cubes();
    model.add_row("Contacts", {"az1", "bz0", "", ""});
    model.load("bz1", "uz", "0");
    model.add_row(table, row);
    EXPECT_TRUE(is_near(SolidResult(model).last("NormalForce_az1_bz0"), 40, 1e-3)) << table;
  }
}

TEST(SolidPhysics, AdaptiveStepsFindTheFirstTouch) {
  SolidCase model = stacked_cubes(3e-4);
  model.add_row("Contacts", {"az1", "bz0", "", ""});
  model.load("bz1", "uz", "-1e-3 * t");
  model.set("AdaptiveSteps", 1);
  const SolidResult result(model);
  EXPECT_GT(count(result.column("Time")), 10);
  EXPECT_TRUE(is_near(result.last("ExternalWork"), steel * 7e-4 * 7e-4 / 2, 0.05));
}

/// The friction force opposes the slip in any direction, as a cone demands and a pyramid would not.
TEST(SolidPhysics, SlidingFollowsCoulombAndArchard) {
  SolidCase model;
  model.add_box({-3, -3, -2}, {3, 3, 0}, "a", 1.5);
  model.add_box({-1, -1, 0}, {1, 1, 0.5}, "b", 0.7);
  model.add_row("Materials", {"az0", "rigid", ""});
  model.add_row("Contacts", {"az1", "bz0", "0.3", ""});
  model.add_row("Wear", {"bz0", "1e-5"});
  model.load("bz1", "grip");
  model.load("bz1", "fz", "-40");
  model.load("bz1", "ux", "0.03 * t");
  model.load("bz1", "uy", "0.04 * t");
  model.set("InitialState", 1);
  const SolidResult result(model);
  EXPECT_EQ(result.filter->error, "");
  EXPECT_TRUE(is_near(result.last("ForceX_bz1"), 0.6 * 12, 1e-3));
  EXPECT_TRUE(is_near(result.last("ForceY_bz1"), 0.8 * 12, 1e-3));
  EXPECT_TRUE(is_near(result.last("FrictionDissipation"), 12 * 0.05, 2e-3));
  EXPECT_TRUE(is_near(result.last("WornVolume_bz0"), 1e-5 * 40 * 0.05, 2e-3));
}

TEST(SolidPhysics, ACornerTouchesAtOnceAndPushesAlongTheFacesNormal) {
  for (const double angle : {0.002, 0.4}) {
    SolidCase model;
    model.add_box({-4, -4, -3}, {4, 4, 0}, "a", 2);
    model.add_box({0, 0, 0}, {2, 2, 2}, "b", 1, {unit(Vec3{1, -1, 0}), angle, {0.3, 0.2, 0}});
    model.load("az0", "fixed");
    model.load("bz1", "grip");
    model.load("bz1", "uz", "-1e-5 * t");
    model.set("FindContacts", 1);
    const SolidResult result(model);
    EXPECT_LT(result.column("ForceZ_bz1")[1], 0);
    EXPECT_LT(std::hypot(result.last("ForceX_bz1"), result.last("ForceY_bz1")), 1e-6 * -result.last("ForceZ_bz1"));
  }
}

TEST(SolidPhysics, ASlenderCantileverBendsLikeABeam) {
  SolidCase model;
  model.add_box({0, 0, 0}, {50, 1, 1}, "a", 1);
  model.set("PoissonsRatio", 0);
  model.load("ax0", "fixed");
  model.load("ax1", "fz", "0.1");
  const SolidResult result(model);
  EXPECT_TRUE(is_near(result.last("DisplacementZ_ax1"), 0.1 * 4 * 50 * 50 * 50 / steel, 0.01));
  EXPECT_EQ(result.filter->warnings, "");
}

TEST(SolidPhysics, AGripTwistsAShaft) {
  Drawing circle;
  add_circle(circle, {}, 1, "side", 28);
  SolidCase model;
  model.add(circle, extrusion(0, 3), 10);
  model.load("back", "fixed");
  model.load("front", "grip");
  model.load("front", "mz", "5");
  model.add_row("WatchedTags", {"side"});
  model.add_row("YieldStrengths", {"side", "11"});
  const SolidResult result(model);
  const double shear = 5 / (pi / 2);
  EXPECT_TRUE(is_near(result.last("RotationZ_front"), shear * 3 * 2.6 / steel, 2e-3));
  EXPECT_TRUE(is_near(result.last("PeakTension_side"), shear, 0.02));
  EXPECT_TRUE(is_near(result.last("SafetyFactor_body1"), 11 / (std::sqrt(3) * shear), 0.02));
  EXPECT_TRUE(is_near(std::abs(result.ask({"StressAt", "1", "0.5", "0", "1.5"})[4]), shear / 2, 5e-3));
}

TEST(SolidPhysics, ASpinningCylinderHasLamesStress) {
  Drawing circle;
  add_circle(circle, {}, 1, "side", 24);
  SolidCase model;
  model.add(circle, extrusion(0, 1), 2, {"ends", "ends"});
  model.load("ends", "uz", "0");
  model.add_row("BodyLoads", {"*", "spin", "8"});
  EXPECT_TRUE(is_near(SolidResult(model).ask({"StressAt", "1", "0", "0", "0.5"})[0], (3 - 0.6) / 0.7, 5e-3));
}

/// SWT is the largest tension times half the strain range.
TEST(SolidPhysics, SwtOfUniaxialCycles) {
  SolidCase model;
  model.add_box({0, 0, 0}, {1, 1, 1}, "a", 1);
  for (const char* face : {"ax0", "ay0", "az0"}) model.load(face, "un", "0");
  model.load("ax1", "tx", "100 * sin(2 * pi * t)");
  EXPECT_TRUE(is_near(SolidResult(model).ask({"Peak", "SWT", "", "", "1"})[0], 100 * 100 / steel, 2e-3));
}

TEST(SolidPhysics, AKeyInItsKeywayCarriesNothing) {
  Drawing shaft;
  const double angle = std::asin(0.3), rim = 10 * std::cos(angle);
  Pen(shaft, {-3, rim})
      .arc({0, 0}, 2 * pi - 2 * angle, "shaft", 4)
      .line({3, 6.5}, "way", 4)
      .line({-3, 6.5}, "way", 3)
      .close("way", 4);
  SolidCase model;
  model.add(shaft, extrusion(0, 8), 2);
  model.add_box({-2.99, 6.5, 0}, {2.99, 13.5, 8}, "key", 2.5);
  model.load("back", "fixed");
  model.load("keyy1", "fixed");
  model.set("FindContacts", 1);
  EXPECT_LT(SolidResult(model).last("StoredEnergy"), 1e-12);
}

TEST(SolidChecks, TheWholeLoadWithoutASupportIsNamed) {
  SolidCase model;
  model.add_box({0, 0, 0}, {2, 2, 2}, "a", 1);
  model.add_box({0, 0, 2}, {2, 2, 4}, "b", 1);
  model.load("az0", "fixed");
  model.load("bz1", "fz", "1000");
  model.set("FindContacts", 1);
  model.set("FrictionCoefficient", 0.2);
  EXPECT_TRUE(has(error_of(model), "a force of about 1000"));
}

TEST(SolidChecks, ALineContactBetweenRowsOfNodesIsReported) {
  Drawing roller;
  add_circle(roller, {0.2, 1}, 1, "roller", 16);
  SolidCase model;
  model.add_box({-2, -2, 0}, {2, 0, 10}, "a", 1);
  model.add(roller, extrusion(0, 10), 2);
  model.add_row("Materials", {"roller", "rigid", ""});
  model.add_row("Contacts", {"roller", "ay1", "", ""});
  model.load("ay0", "fixed");
  model.load("roller", "fy", "-100");
  EXPECT_TRUE(has(warnings_of(model), "Between them the bodies overlap"));
}

TEST(SolidChecks, AGoodAnswerHasNoWarning) { EXPECT_EQ(warnings_of(pressed_cubes()), ""); }

TEST(SolidChecks, MotionThatIsNotSmallIsReported) {
  SolidCase squeezed = pressed_cubes();
  squeezed.set("YoungsModulus", 100);
  EXPECT_TRUE(has(warnings_of(squeezed), "mean strain"));
  SolidCase bent;
  bent.add_box({0, 0, 0}, {30, 1, 1}, "a", 1);
  bent.load("ax0", "fixed");
  bent.load("ax1", "uz", "5");
  EXPECT_TRUE(has(warnings_of(bent), "turns or bends too far"));
  SolidCase slid;
  slid.add_box({-4, -2, -2}, {4, 2, 0}, "a", 1.3);
  slid.add_box({-1, -1, 0}, {1, 1, 1}, "b", 1);
  slid.load("az0", "fixed");
  slid.load("bz1", "grip");
  slid.load("bz1", "fz", "-1");
  slid.load("bz1", "ux", "4 * t");
  slid.set("FindContacts", 1);
  EXPECT_TRUE(has(warnings_of(slid), "should have moved"));
}

TEST(SolidChecks, AnOverlapWithoutAPairIsReported) {
  SolidCase model = stacked_cubes();
  model.load("bz1", "uz", "-0.01");
  EXPECT_TRUE(has(warnings_of(model), "where no pair is defined"));
}

TEST(SolidChecks, TheEstimateCoversTheErrorOfACoarseMesh) {
  const auto solved = [](double size) {
    SolidCase model;
    model.add_box({0, 0, 0}, {6, 2, 2}, "a", size);
    model.load("ax0", "fixed");
    model.load("ax1", "fz", "1");
    return SolidResult(model);
  };
  const SolidResult coarse = solved(2);
  const double error = std::abs(coarse.last("DisplacementZ_ax1") / solved(0.4).last("DisplacementZ_ax1") - 1);
  EXPECT_GT(coarse.estimated_error(), error);
  EXPECT_LT(coarse.estimated_error(), 10 * error);
}

}  // namespace
}  // namespace sgbem::test
