// Thickness, preloads, watched tags, safety factors and the notes of the summary.
#include <gtest/gtest.h>

#include "solver/base/text.h"
#include "testing/support/audit.h"
#include "testing/support/generator.h"

namespace sgbem::test {
namespace {

bool says(const std::string& text, const std::string& words) { return text.find(words) != std::string::npos; }

void add_rows(Table& table, const Table& cells) { table.insert(table.end(), cells.begin(), cells.end()); }

/// Returns two unit squares with Poisson's ratio 0, of which the upper is pushed down by 0.01 t.
Case two_squares() {
  Case model;
  add_rectangle(model.drawing, {0, 0}, {1, 1}, {"base", "sides", "seat", "sides"}, 0.25, 1);
  add_rectangle(model.drawing, {0, 1}, {1, 2}, {"foot", "flanks", "top", "flanks"}, 0.2, 2);
  model.setup = {.youngs_modulus = 100,
                 .poissons_ratio = 0,
                 .boundary_conditions = {"base", "fixed", "", "top", "uy", "-0.01*t", "top", "ux", "0"},
                 .contacts = {"foot", "seat", "0.2", "1e12"},
                 .number_of_steps = 2};
  return model;
}

TEST(Thickness, ScalesForcesAndEnergiesAndLeavesStressesAlone) {
  Case model = sheared_block();
  model.setup.relaxation_time = 0.01;
  model.setup.wear = {"foot", "1e-6"};
  const Solution thin = model.solve();
  for (const double thickness : {4.0, 0.037}) {
    model.setup.thickness = thickness;
    const Solution thick = model.solve();
    for (const std::string& name : thin.history().names) {
      const bool is_total =
          says(name, "Force") || says(name, "Energy") || says(name, "Work") || says(name, "Dissipation");
      const std::vector<double>& unit = thin.history()[name];
      const double size = std::abs(std::ranges::max(name == "EnergyResidual" ? thin.history()["StoredEnergy"] : unit,
                                                    {}, [](double value) { return std::abs(value); }));
      for (int row = 0; row < count(unit); ++row)
        ASSERT_NEAR(thick.history()[name][row] / (is_total ? thickness : 1), unit[row], 1e-8 * size + 1e-16) << name;
    }
    for (const char* array : {"ContactPressure", "VonMises"})
      EXPECT_NEAR(thick.peak(array).value / thin.peak(array).value, 1, 1e-8);
  }
}

TEST(Thickness, UnlikeBodiesAreSpringsInSeriesAndTouchOverTheThinner) {
  for (const auto& [lower, upper] : {std::pair(2.0, 5.0), std::pair(5.0, 2.0)}) {
    Case model = two_squares();
    model.setup.thickness = lower;
    model.setup.thicknesses = {"body:2", exact_text(upper)};
    const Solution solution = model.solve();
    const double force = 0.01 * 100 / (1 / lower + 1 / upper);
    EXPECT_NEAR(solution.history()["ContactForceY_foot_seat"].back() / force, 1, 1e-6);
    EXPECT_NEAR(solution.history()["StoredEnergy"].back() / (force * 0.01 / 2), 1, 1e-6);
    EXPECT_NEAR(solution.peak("ContactPressure").value / (force / 2), 1, 1e-5);
    EXPECT_NEAR(solution.peak("VonMises", {.body = "1"}).value / (force / lower), 1, 1e-4);
    EXPECT_NEAR(solution.peak("VonMises", {.body = "top"}).value / (force / upper), 1, 1e-4);
  }
}

TEST(Thickness, ANarrowPadWearsAThickTrackAsItWearsOneOfItsOwnWidth) {
  for (const Sliding sliding : {Sliding::small, Sliding::large}) {
    Case model = block_on_base(0.25, 0.3);
    add_rows(model.setup.boundary_conditions, {"top", "pressure", "1", "top", "ux", "0.1*t"});
    model.setup.wear = {"foot", "1e-6", "seat", "2e-6"};
    model.setup.initial_state = InitialState::equilibrium;
    model.setup.thickness = 2;
    model.setup.thicknesses = {"seat", "7"};
    model.setup.sliding = sliding;
    const Solution solution = model.solve();
    EXPECT_NEAR(solution.history()["WornArea_foot"].back() / (1e-6 * 6 * 0.1), 1, 0.01);
    EXPECT_NEAR(solution.history()["WornArea_seat"].back() / (2e-6 * 6 * 0.1), 1, 0.01);
    const Frame frame = solution.frame(1).value_or(Frame());
    for (int node = 0; node < count(frame.boundary); ++node) {
      if (norm(solution.model().mesh.nodes[node].position - Vec2{5, 0}) > 1) continue;
      EXPECT_NEAR(frame.boundary[node].sliding_distance, 0.1, 0.001);
      EXPECT_NEAR(frame.boundary[node].pressure, 1, 0.2);
    }
  }
}

TEST(SafetyFactor, IsTheStrengthOverTheStressAndWarnsBelowOne) {
  Case model = two_squares();
  model.setup.yield_strengths = {"body:1", "2", "top", "0.4"};
  const Solution solution = model.solve();
  EXPECT_NEAR(solution.history()["SafetyFactor_body1"].back(), 4, 1e-3);
  EXPECT_NEAR(solution.history()["SafetyFactor_body2"][1], 1.6, 1e-3);
  ASSERT_EQ(solution.warnings().size(), 1);
  EXPECT_TRUE(says(solution.warnings()[0], "Body 2") && says(solution.warnings()[0], "yield"))
      << solution.warnings()[0];
}

/// Returns a cover on a base, with three bolts beside each other. Each bolt is a bar of a C-shaped clamp.
Case clamped_cover(double clearance) {
  Case model;
  Pen frame(model.drawing, {0, -2}, 1);
  frame.line({14, -2}, "ground", 1).line({14, 8}, "frame", 1).line({0, 8}, "frame", 1).line({0, 5}, "frame", 1);
  frame.line({12, 5}, "roof", 0.3).line({12, 0}, "frame", 0.5).line({0, 0}, "seat", 0.5).close("frame", 1);
  for (const int k : {0, 1, 2}) {
    const std::string name = std::to_string(k);
    add_rectangle(model.drawing, {1.0 + 3.5 * k, 0}, {2.5 + 3.5 * k, 5 - (k == 1 ? clearance : 0)},
                  {"foot" + name, "side" + name, "head" + name, "side" + name}, 0.4, 2 + k);
    add_rows(model.setup.contacts, {"foot" + name, "seat", "0.3", "", "head" + name, "roof", "0.3", ""});
  }
  model.setup.boundary_conditions = {"ground", "fixed", ""};
  model.setup.preloads = {"head0", "20", "1", "head1", "50", "1", "head2", "100", "0.5"};
  model.setup.end_time = 2;
  model.setup.number_of_steps = 8;
  return model;
}

TEST(Preload, SeveralBoltsThatInteractEachReachTheirForce) {
  for (const Sliding sliding : {Sliding::small, Sliding::large}) {
    for (const double clearance : {0.0, 0.01}) {
      Case model = clamped_cover(clearance);
      model.setup.sliding = sliding;
      model.setup.preloads.back() = "1";
      const Solution solution = model.solve();
      ASSERT_EQ(solution.failure(), "");
      const History& history = solution.history();
      for (int row = 0; row < count(history["Time"]); ++row) {
        for (const auto& [name, force] : {std::pair("0", 20), std::pair("1", 50), std::pair("2", 100)}) {
          EXPECT_NEAR(history[std::string("NormalForce_head") + name + "_roof"][row] / force,
                      std::min(history["Time"][row], 1.0), 1e-3);
        }
      }
    }
  }
}

TEST(Preload, ABoltThatIsTightenedFirstIsRelievedByTheOthers) {
  const Solution solution = clamped_cover(0).solve();
  const std::vector<double>& force = solution.history()["NormalForce_head2_roof"];
  EXPECT_NEAR(force[2], 100, 0.1);
  EXPECT_LT(force[4], 99);
  EXPECT_NEAR(force[8] / force[4], 1, 1e-6);
  EXPECT_EQ(audit_mechanics(Outputs(solution)), "");
}

TEST(Preload, TheOffsetStaysSoThatALaterLoadAddsToTheForce) {
  Case model = two_squares();
  model.setup.boundary_conditions[5] = "-0.01*max(t - 0.3, 0)";
  model.setup.preloads = {"foot", "2", "0.3"};  // between the output times
  const Solution solution = model.solve();
  EXPECT_NEAR(solution.history()["NormalForce_foot_seat"].back(), 2 + 0.7 * 0.5, 1e-4);
  EXPECT_TRUE(says(solution.summary(), "takes the offset -0.04.")) << solution.summary();
}

TEST(EngineeringInput, MistakesNameTheirPlace) {
  const auto message = [](auto Setup::*member, auto value) {
    Case model = two_squares();
    model.setup.*member = value;
    return error_message_of(model);
  };
  for (const auto& [text, words] : std::vector<std::pair<std::string, std::string>>{
           {message(&Setup::thickness, 0.0), "Thickness"},
           {message(&Setup::thicknesses, Table{"body:1", "-1"}), "Thicknesses, row 1"},
           {message(&Setup::thicknesses, Table{"body:7", "1"}), "Thicknesses, row 1"},
           {message(&Setup::yield_strengths, Table{"top", "0"}), "YieldStrengths, row 1"},
           {message(&Setup::watched_tags, Table{"tpo"}), "WatchedTags, row 1"},
           {message(&Setup::preloads, Table{"top", "1", "1"}), "Preloads, row 1"},
           {message(&Setup::preloads, Table{"foot", "-1", "1"}), "Preloads, row 1"},
           {message(&Setup::preloads, Table{"foot", "1", "0"}), "Preloads, row 1"}})
    EXPECT_TRUE(says(text, words)) << words << " is not in: " << text;
  Case free = two_squares();
  free.setup.boundary_conditions = {"base", "fixed", "", "top", "fy", "-1"};
  free.setup.preloads = {"foot", "5", "1"};
  EXPECT_TRUE(says(error_message_of(free), "closed loop")) << error_message_of(free);
}

TEST(Notes, AReactionThatNoRowAsksForIsNamed) {
  Case model = two_squares();
  model.setup.materials = {"body:2", "rigid", ""};
  model.setup.sliding = Sliding::small;
  model.setup.boundary_conditions = {"base", "uy", "0", "base", "ux", "0.1*t", "top", "fy", "-0.1"};
  EXPECT_TRUE(says(model.solve().summary(), "held by default in x by a force of up to 0.02"))
      << model.solve().summary();
  model.setup.boundary_conditions[5] = "0";
  EXPECT_FALSE(says(model.solve().summary(), "Note"));
  model.setup.boundary_conditions[5] = "0.1*t";
  add_rows(model.setup.boundary_conditions, {"top", "ux", "0", "top", "rotation", "0"});
  EXPECT_FALSE(says(model.solve().summary(), "Note"));
}

TEST(Notes, HeatingInPlaneStrainIsNamed) {
  Case model = two_squares();
  EXPECT_FALSE(says(model.solve().summary(), "along z"));
  model.setup.body_loads = {"body:2", "expansion", "1e-3*t"};
  EXPECT_TRUE(says(model.solve().summary(), "along z"));
  model.setup.plane_model = PlaneModel::stress;
  EXPECT_FALSE(says(model.solve().summary(), "along z"));
}

}  // namespace
}  // namespace sgbem::test
