// Compares the compressed methods for large models with the dense methods.
#include <gtest/gtest.h>

#include "solver/base/text.h"
#include "testing/support/audit.h"
#include "testing/support/differences.h"
#include "testing/support/generator.h"
#include "testing/support/scoped_thresholds.h"

namespace sgbem::test {
namespace {

Solution solve_with(const Case& model, Thresholds values) {
  const ScopedThresholds guard(values);
  return model.solve();
}

/// Returns the maximum relative difference between compressed and dense results, in the fields and the force histories.
double difference(const Case& model, Thresholds large = {}) {
  const std::array solutions{solve_with(model, large), solve_with(model, always_dense)};
  EXPECT_EQ(solutions[0].warnings().size(), solutions[1].warnings().size());
  std::array<MaxDifference, 5> changes;
  for (const double time : {0.5, 1.0}) {
    const std::array frames{solutions[0].frame(time).value(), solutions[1].frame(time).value()};
    for (int i = 0; i < count(frames[0].boundary); ++i) {
      const PointResult& a = frames[0].boundary[i];
      const PointResult& b = frames[1].boundary[i];
      for (const int axis : {0, 1}) changes[0].add(a.displacement[axis], b.displacement[axis]);
      changes[1].add(a.pressure, b.pressure);
      changes[1].add(a.shear, b.shear);
      changes[2].add(a.surface_stress, b.surface_stress);
      changes[3].add(a.gap, b.gap);
      changes[4].add(a.wear_depth, b.wear_depth);
    }
  }
  double worst =
      history_difference(model.setup, solutions[0].history(), solutions[1].history(), {"Force", "Normal", "Shear"})
          .relative();
  for (int k = 0; k < count(changes); ++k) worst = std::max(worst, changes[k].relative(k == 3 ? changes[0].scale : 0));
  return worst;
}

/// Returns a wavy block with holes, pressed and then sheared by a rigid flat.
Case wavy_block(int points) {
  Case model;
  const auto height = [](double x) { return 1e-3 * (std::cos(5 * x) + 0.4 * std::sin(17 * x) - 1.4); };
  Pen pen(model.drawing, {0, -2}, 1);
  pen.line({6, -2}, "ground", 0.2).line({6, height(6)}, "side", 0.2, 0.03);
  for (int i = points - 1; i >= 0; --i) pen.line({6.0 * i / points, height(6.0 * i / points)}, "wavy", 1);
  pen.close("side", 0.03, 0.2);
  for (const double x : {1, 3, 5}) add_circle(model.drawing, {x, -1.1}, 0.3, "hole", 24, 1);
  Pen(model.drawing, {-1, 0}, 2).line({7, 0}, "flat", 8);
  model.setup = {
      .materials = {"flat", "rigid", ""},
      .boundary_conditions = {"ground", "fixed", "", "flat", "fy", "-900*min(2*t,1)", "flat", "fx", "150*max(0,2*t-1)"},
      .contacts = {"flat", "wavy", "0.3", ""},
      .number_of_steps = 4};
  return model;
}

Case cantilever(double length, double size) {
  Case model;
  add_rectangle(model.drawing, {0, 0}, {length, 1}, {"below", "tip", "above", "root"}, size);
  model.setup = {.boundary_conditions = {"root", "fixed", "", "tip", "fy", exact_text(1e3 / std::pow(length, 3))},
                 .number_of_steps = 1};
  return model;
}

TEST(LargeModels, AgreeWithDenseOnesAtTheDefaultThresholds) { EXPECT_LT(difference(wavy_block(700)), 1e-5); }

TEST(LargeModels, AgreeWithViscosityWearAndBodyLoads) {
  Case model = wavy_block(150);
  model.setup.relaxation_time = 0.1;
  model.setup.body_loads = {"*", "by", "-20*t", "*", "expansion", "1e-4*t"};
  EXPECT_LT(difference(model, always_compressed), 1e-5);
  model.setup.wear = {"wavy", "1e-4"};
  EXPECT_LT(difference(model, always_compressed), 1e-3);  // the wear iteration's tolerance; it restarts on more nodes
}

TEST(LargeModels, AgreeOnSlenderBeams) { EXPECT_LT(difference(cantilever(300, 0.7)), 1e-3); }

TEST(LargeModels, DetectTheComplianceOfASlenderArmOnACompactBody) {
  Case model;
  Pen pen(model.drawing, {0, -150});
  pen.line({300, -150}, "ground", 30)
      .line({300, 0}, "side", 30, 1)
      .line({500, 0}, "arm", 0.6)
      .line({500, 1}, "tip", 0.5);
  pen.line({300, 1}, "arm", 0.6).line({300, 150}, "side", 1, 30).line({0, 150}, "side", 30).close("side", 30);
  model.setup = {.boundary_conditions = {"ground", "fixed", "", "tip", "fy", "1e-4"}, .number_of_steps = 1};
  EXPECT_LT(difference(model), 1e-3);
}

TEST(LargeModels, AgreeOnFreeBodiesGripsRollersAndBodiesThatMoveFar) {
  const std::vector<Table> loadings{{"top", "pressure", "50*t"},
                                    {"top", "grip", "", "top", "fy", "-300*t", "top", "moment", "100*t"},
                                    {"top", "uy", "-0.005*t", "top", "ux", "0.001*t"},
                                    {"top", "un", "-0.005*t"}};
  for (const Table& loading : loadings) {
    Case model = block_on_base(0.2, 0.25);
    model.setup.materials = {"top", "2e9", "0.2"};
    model.setup.boundary_conditions.insert(model.setup.boundary_conditions.end(), loading.begin(), loading.end());
    model.setup.number_of_steps = 2;
    EXPECT_LT(difference(model, always_compressed), 1e-5) << loading[1];
  }
}

TEST(LargeModels, PassTheAuditWithBondsAndInLargeSliding) {
  const ScopedThresholds guard(always_compressed);
  for (const unsigned seed : {0, 1, 2, 3}) {
    EXPECT_EQ(audit_mechanics(Outputs(random_bonds(seed).solve())), "") << seed;
    EXPECT_EQ(audit_mechanics(Outputs(random_revolved(seed).solve())), "") << seed;
  }
  Case model = sheared_block();
  model.setup.sliding = Sliding::large;
  model.setup.number_of_steps = 4;
  EXPECT_EQ(audit(model.solve()), "");
}

TEST(LargeModels, AThinCoatingOfTheSameMaterialChangesNothing) {
  const auto solve = [](double coat) {
    Case model;
    const double size = 0.004;
    Pen(model.drawing, {0, -1}, 1)
        .line({2, -1}, "ground", 0.1)
        .line({2, -coat}, "side", 0.1, size)
        .line({0, -coat}, coat > 0 ? "steel" : "face", size)
        .close("side", size, 0.1);
    if (coat > 0) add_rectangle(model.drawing, {0, -coat}, {2, 0}, {"glue", "side", "face", "side"}, size, 2);
    Pen(model.drawing, rotated({0, -100}, -0.009) + Vec2{1, 100}, 3).arc({1, 100}, 0.018, "roller", 0.1);
    model.setup = {.materials = {"roller", "rigid", ""},
                   .boundary_conditions = {"ground", "fixed", "", "side", "ux", "0", "roller", "fy", "-200"},
                   .contacts = {"roller", "face", "0", ""},
                   .number_of_steps = 1};
    if (coat > 0) model.setup.bonds = {"glue", "steel", "", ""};
    return model.solve();
  };
  const std::array solutions{solve(0.002), solve(0)};
  EXPECT_EQ(join(solutions[0].warnings()), "");
  for (const char* name : {"DisplacementY_roller", "PeakPressure_roller_face"})
    EXPECT_NEAR(solutions[0].history()[name].back() / solutions[1].history()[name].back(), 1, 2e-3);
}

/// The arm's tip has the largest initial gap, and comes into contact only after many steps.
TEST(WorkingSet, IncludesContactThatClosesLateInALongRun) {
  Case model;
  add_rectangle(model.drawing, {0, -3}, {10, 0}, {"ground", "side", "seat", "side"}, 0.4, 1);
  Pen pen(model.drawing, {1, 0}, 2);
  pen.line({2, 0}, "foot", 0.2).line({8, 0.006}, "foot", 0.2).line({8, 1}, "end", 0.5).line({2, 1}, "arm", 0.4);
  pen.line({1, 1}, "top", 0.5).close("back", 0.5);
  model.setup = {.boundary_conditions = {"ground", "fixed", "", "top", "uy", "-0.001", "top", "ux", "0", "end", "fy",
                                         "-12*max(0,2*t-1)^2"},
                 .contacts = {"foot", "seat", "0.2", ""},
                 .number_of_steps = 1000};
  const std::array solutions{model.solve(), [&] {
                               model.setup.number_of_steps = 500;  // too few steps to count as a long run
                               return model.solve();
                             }()};
  const std::vector<double>& lengths = solutions[0].history()["ContactLength_foot_seat"];
  EXPECT_GT(lengths.back(), lengths[500] + 0.2);
  EXPECT_NEAR(
      solutions[0].history()["NormalForce_foot_seat"].back() / solutions[1].history()["NormalForce_foot_seat"].back(),
      1, 1e-4);
  for (int step = 0; step <= 1000; step += 7) {
    const Frame frame = solutions[0].frame(step / 1000.0, 0.01).value();
    for (const PointResult& point : frame.contact) EXPECT_GT(point.gap, -1e-7) << step;
  }
}

TEST(LargeModels, AnIllConditionedBeamIsAccurateOrGivesAWarning) {
  const Solution solution = cantilever(6000, 1.5).solve();
  const double error = std::abs(solution.history()["ForceY_root"].back() / solution.history()["ForceY_tip"].back() + 1);
  EXPECT_EQ(join(solution.warnings()).find("too slender") != std::string::npos, error > 0.02) << error;
}

TEST(LargeModels, ASlenderCantileverReachesItsTolerance) {
  Case model = cantilever(500, 500);
  model.setup.plane_model = PlaneModel::stress;
  model.setup.error_tolerance = 0.01;
  const Solution solution = model.solve();
  EXPECT_TRUE(solution.warnings().empty());
  EXPECT_NEAR(solution.history()["DisplacementY_tip"].back() / (4e3 / 210000), 1, 0.01);
}

}  // namespace
}  // namespace sgbem::test
