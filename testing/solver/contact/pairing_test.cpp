#include <gtest/gtest.h>

#include "solver/base/text.h"
#include "testing/support/audit.h"
#include "testing/support/sketch.h"

namespace sgbem::test {
namespace {

std::vector<double> pressures(const Solution& solution) {
  std::vector<double> values;
  const Frame frame = solution.frame(1).value();
  values.reserve(frame.contact.size());
  for (const PointResult& point : frame.contact) values.push_back(point.pressure);
  return values;
}

/// Returns a model of a roller of radius 50 on a block, with a Hertzian half-width of 1 and a peak pressure of 10. The
/// sizes are the element lengths in the contact. `half` models only one side of the symmetry line.
Case roller(double roller_size, double block_size, bool half) {
  Case model;
  const Vec2 centre{0, 50};
  Pen upper(model.drawing, {0, 0}, 1);
  upper.arc(centre, 0.03, "roller", roller_size)
      .arc(centre, pi / 2 - 0.03, "free", roller_size, 8)
      .line({0, 50}, "top", 8);
  Pen lower(model.drawing, {0, 0}, 2);
  lower.line({1.6, 0}, "block", block_size)
      .line({50, 0}, "free", block_size, 10)
      .line({50, -50}, "free", 10)
      .line({0, -50}, "base", 10);
  if (half) {
    upper.close("axis", 8, roller_size);
    lower.close("axis", 10, block_size);
  } else {
    for (const Drawing::Cell& cell : std::vector(model.drawing.lines)) {
      std::vector<Vec2> mirrored;
      mirrored.reserve(cell.points.size());
      for (const int point : cell.points)
        mirrored.push_back({-model.drawing.points[point].x, model.drawing.points[point].y});
      model.drawing.add_line(mirrored, cell.tag, cell.body);
    }
  }
  model.setup = {.youngs_modulus = 2000,
                 .poissons_ratio = 0,
                 .boundary_conditions = {"base", "fixed", "", "top", "pressure", "pi*t/20"},
                 .contacts = {"roller", "block", "", ""},
                 .number_of_steps = 4};
  if (half) model.setup.boundary_conditions.insert(model.setup.boundary_conditions.end(), {"axis", "un", "0"});
  return model;
}

TEST(Pairing, NonMatchingMeshesOnACurveGiveHertzsPressure) {
  for (const auto& [roller_size, block_size] : {std::pair{0.05, 0.073}, {0.073, 0.05}, {0.02, 0.08}, {0.05, 0.052}}) {
    for (const bool half : {false, true}) {
      const Solution solution = roller(roller_size, block_size, half).solve();
      const std::vector<double> pressure = pressures(solution);
      for (int i = 0; i < count(pressure); ++i) {
        const double x = solution.model().mesh.nodes[solution.contact().points[i].node].position.x;
        if (std::abs(x) > 0.8) continue;
        EXPECT_NEAR(pressure[i], 10 * std::sqrt(1 - x * x), 0.1)
            << x << " with " << roller_size << " on " << block_size << ", half " << half;
      }
      EXPECT_TRUE(solution.warnings().empty());
    }
  }
}

/// The recessed faces never touch, so it must not matter whether they belong to the pair.
TEST(Pairing, NoForceActsAcrossTheGapBehindAStep) {
  for (const double half_width : {1.0, 1.01, 1.13}) {
    const auto pressures_with = [&](const std::string& recess) {
      Case model;
      add_rectangle(model.drawing, {-4, -4}, {4, 0}, {"base", "side", "flat", "side"}, 0.2);
      Pen pen(model.drawing, {-half_width, 0});
      pen.line({half_width, 0}, "tooth", 0.5).line({half_width, 1}, "side", 0.5).line({3, 1}, recess, 0.5);
      pen.line({3, 3}, "side", 0.5).line({-3, 3}, "top", 0.5).line({-3, 1}, "side", 0.5);
      pen.line({-half_width, 1}, recess, 0.5).close("side", 0.5);
      model.setup = {.boundary_conditions = {"base", "fixed", "", "top", "uy", "-0.001", "top", "ux", "0"},
                     .contacts = {"tooth", "flat", "0.2", ""},
                     .number_of_steps = 1};
      const Solution solution = model.solve();
      const Frame frame = solution.frame(1).value();
      std::vector<double> on_base(solution.model().mesh.bodies[0].nodes);
      for (int node = 0; node < count(on_base); ++node) on_base[node] = frame.boundary[node].pressure;
      return on_base;
    };
    const std::vector<double> paired = pressures_with("tooth");
    const std::vector<double> unpaired = pressures_with("side");
    for (int node = 0; node < count(paired); ++node)
      EXPECT_NEAR(paired[node], unpaired[node], 1e-6 * std::ranges::max(unpaired)) << half_width << " " << node;
  }
}

TEST(Pairing, HalfAModelWithFrictionMatchesTheWhole) {
  std::vector<double> losses;
  for (const bool half : {false, true}) {
    Case model = roller(0.04, 0.055, half);
    model.setup.materials = {"top", "200000", "0.3"};
    model.setup.friction_coefficient = 0.2;
    const Solution solution = model.solve();
    EXPECT_EQ(audit(solution), "");
    losses.push_back(solution.history()["FrictionDissipation"].back() * (half ? 2 : 1));
  }
  EXPECT_NEAR(losses[1] / losses[0], 1, 0.02);
}

TEST(Pairing, PatchTestHoldsOnASlopeAcrossTwoPairs) {
  Case model;
  Pen(model.drawing, {0, 0}, 1)
      .line({4, 0}, "a", 0.3)
      .line({10, 0}, "b", 0.01, 2)
      .line({10, 3}, "free", 1)
      .line({0, 3}, "top", 1)
      .close("side", 1);
  Pen(model.drawing, {0, 0}, 2)
      .line({4, 0}, "c", 0.7)
      .line({10, 0}, "d", 0.9)
      .line({10, -3}, "free", 1)
      .line({0, -3}, "base", 1)
      .close("side", 1);
  for (Vec2& point : model.drawing.points) point = rotated(point, 0.7);
  model.setup = {.boundary_conditions = {"base", "un", "0", "side", "un", "0", "top", "pressure", "5*t"},
                 .contacts = {"a", "c", "0.3", "", "d", "b", "0.3", ""},
                 .number_of_steps = 1};
  for (const double pressure : pressures(model.solve())) EXPECT_NEAR(pressure, 5, 5e-5);
}

TEST(Pairing, ATagAroundAWholeBodyTouchesOnlyWhereItFaces) {
  Case all;
  add_rectangle(all.drawing, {2, 0}, {8, 3}, {"foot", "foot", "foot", "foot"}, 0.25, 1);
  add_rectangle(all.drawing, {0, -4}, {10, 0}, {"ground", "seat", "seat", "seat"}, 0.5, 2);
  Case few = block_on_base(0.25, 0.5);
  all.setup = few.setup;
  for (const auto& [model, tag] : {std::pair{&all, "foot"}, {&few, "top"}}) {
    model->setup.boundary_conditions.insert(model->setup.boundary_conditions.end(), {tag, "ty", "-t*(y > 2.999)"});
  }
  EXPECT_NEAR(all.solve().history()["StoredEnergy"].back() / few.solve().history()["StoredEnergy"].back(), 1, 1e-6);
}

/// A split ring is compressed until its cut closes. It then carries the external pressure like an uncut ring.
TEST(Pairing, SelfContactClosesASplitRing) {
  for (const double cut : {1e-4, 0.0}) {
    Case model;
    Pen pen(model.drawing, rotated({10, 0}, cut));
    pen.arc({}, 2 * pi - 2 * cut, "rim", 0.5)
        .line(rotated({8, 0}, -cut), "lower", 0.2)
        .arc({}, 2 * cut - 2 * pi, "bore", 0.5)
        .close("upper", 0.2);
    // Connect the lines by shared point indices, so that the coincident faces of the cut are not merged.
    for (int i = 0; i < 4; ++i) model.drawing.lines[i].points.back() = model.drawing.lines[(i + 1) % 4].points.front();
    model.setup = {
        .boundary_conditions = {"rim", "pressure", "100*t", "rim", "fx", exact_text(-2000 * std::sin(cut)) + "*t"},
        .contacts = {"upper", "lower", "0.2", ""},
        .number_of_steps = 2};
    const Solution solution = model.solve();
    EXPECT_EQ(audit(solution), "");
    EXPECT_NEAR(solution.history()["NormalForce_upper_lower"].back(), 1000, 10) << cut;
  }
}

TEST(Pairing, AnOpenRigidLineFacesItsPartnerAndTakesForcesAndAMoment) {
  for (const double side : {-1.0, 1.0}) {
    Case model;
    add_rectangle(model.drawing, {-5, -5 * side}, {5, 0}, {"base", "free", "face", "free"}, 0.2);
    model.drawing.add_line({{-2, 0.01 * side}, {2, 0.01 * side}}, "die");
    model.setup = {.materials = {"die", "rigid", ""}, .contacts = {"die", "face", "0.5", ""}, .number_of_steps = 3};
    model.setup.boundary_conditions = {"base", "fixed", "",     "die", "fy",     side > 0 ? "-100*t" : "100*t",
                                       "die",  "fx",    "10*t", "die", "moment", "30*t"};
    const Solution solution = model.solve();
    const History& history = solution.history();
    EXPECT_EQ(audit(solution), "");
    EXPECT_NEAR(history["NormalForce_die_face"].back(), 100, 1e-6);
    EXPECT_NEAR(history["ForceX_base"].back(), -10, 1e-6);
    EXPECT_NEAR(history["Moment_die"].back(), 30, 1e-6);
    EXPECT_GT(history["Rotation_die"].back(), 0);

    // Prescribing the resulting motion must reproduce the applied forces as reactions.
    model.setup.boundary_conditions.resize(3);
    for (const auto& [kind, column] :
         {std::pair{"ux", "DisplacementX_die"}, {"uy", "DisplacementY_die"}, {"rotation", "Rotation_die"}}) {
      model.setup.boundary_conditions.insert(model.setup.boundary_conditions.end(),
                                             {"die", kind, kind + std::string("_curve")});
      for (int step = 0; step <= 3; ++step) {
        model.setup.load_curves.insert(
            model.setup.load_curves.end(),
            {kind + std::string("_curve"), exact_text(step / 3.0), exact_text(history[column][step])});
      }
    }
    const Solution driven = model.solve();
    EXPECT_NEAR(driven.history()["ForceY_die"].back(), -100 * side, 0.5);
    EXPECT_NEAR(driven.history()["Moment_die"].back(), 30, 0.5);
  }
}

TEST(Pairing, AFrictionlessPinDoesNotSpin) {
  Case model;
  add_circle(model.drawing, {}, 20, "rim", 40, 1);
  add_circle(model.drawing, {}, 10, "hole", 91, 1);
  Pen(model.drawing, {9.99, 0}, 2).arc({}, pi, "pin", 0.3, 1).arc({}, pi, "pin", 1, 0.5);
  model.setup = {.boundary_conditions = {"rim", "fixed", "", "pin", "fx", "600*t", "pin", "fy", "-800*t"},
                 .contacts = {"pin", "hole", "0", ""}};
  const Solution solution = model.solve();
  EXPECT_EQ(audit(solution), "");
  const Frame frame = solution.frame(1).value();
  for (const PointResult& point : frame.boundary) EXPECT_LT(norm(point.displacement), 0.02);
}

TEST(Pairing, AChamferedPunchSlidesWithoutASideForce) {
  for (const double rise : {0.1, 0.7, 2.0}) {
    for (const double size : {0.1, 0.4}) {
      Case model;
      Pen(model.drawing, {2, 0}, 1)
          .line({8, 0}, "foot", size)
          .line({9, rise}, "foot", size)
          .line({9, 3}, "side", 0.5)
          .line({2, 3}, "top", 0.5)
          .close("side", 0.5);
      add_rectangle(model.drawing, {0, -4}, {12, 0}, {"ground", "wall", "seat", "wall"}, 0.2, 2);
      model.setup.boundary_conditions = {"ground", "fixed", "", "top", "uy", "-1e-3*t", "top", "ux", "1e-3*t"};
      model.setup.contacts = {"foot", "seat", "", ""};
      const History history = model.solve().history();
      EXPECT_LT(std::abs(history["ForceX_top"].back() / history["ForceY_top"].back()), 1e-9) << rise << " " << size;
    }
  }
}

}  // namespace
}  // namespace sgbem::test
