#include <gtest/gtest.h>

#include "solver/base/text.h"
#include "testing/support/differences.h"
#include "testing/support/generator.h"

namespace sgbem::test {
namespace {

Case with_found_pairs(Case model) {
  model.setup.contacts.clear();
  model.setup.find_contacts = true;
  return model;
}

double last(const Solution& solution, const std::string& column) { return solution.history()[column].back(); }

TEST(FindContacts, MatchesTheForcesOfExplicitPairsOnRandomModels) {
  int compared = 0;
  for (unsigned seed = 0; seed < 120; ++seed) {
    Case model = random_model(seed);
    sgbem::Setup& setup = model.setup;
    setup.solver = ContactMethod::automatic;
    setup.adaptive_steps = false;
    setup.number_of_steps = std::min(setup.number_of_steps, 8);
    setup.friction_coefficient = 0.4 * std::stod(setup.contacts[2]);
    for (int cell = 0; cell < count(setup.contacts); cell += 4)
      setup.contacts[cell + 2] = setup.contacts[cell + 3] = "";
    if (!error_message_of(model).empty()) continue;
    const Solution named = model.solve();
    const MaxDifference change =
        history_difference(setup, with_found_pairs(model).solve().history(), named.history(), {"Force"});
    // With whole outlines paired, the non-mortar side may differ, so the forces agree only to the discretisation error.
    EXPECT_LT(change.relative(1e-9), 1e-3 + 2 * named.estimated_error()) << seed;
    ++compared;
  }
  EXPECT_GT(compared, 110);
}

TEST(FindContacts, ReportsTouchingPairsInBodyOrderAfterExplicitPairs) {
  Case model;
  for (int body = 1; body <= 4; ++body) {
    const std::string n = std::to_string(body);
    const double lift = body == 4 ? 1e-4 : 0;
    add_rectangle(model.drawing, {0, body + lift}, {4, body + 1 + lift}, {"foot" + n, "side", "top" + n, "side"}, 0.25,
                  body);
  }
  add_rectangle(model.drawing, {5, 1}, {6, 5}, {"far", "far", "far", "far"}, 0.5, 5);
  model.setup.find_contacts = true;
  model.setup.contacts = {"", "", "", "", "top2", "foot3", "0.5", ""};
  model.setup.boundary_conditions = {"foot1", "uy", "0", "top4", "pressure", "10*t"};
  const Solution solution = model.solve();
  std::vector<std::string> columns = solution.history().names;
  std::erase_if(columns, [](const std::string& name) { return !name.starts_with("NormalForce"); });
  EXPECT_EQ(join(columns), "NormalForce_top2_foot3, NormalForce_body1_body2, NormalForce_body3_body4");
  for (const std::string& column : columns) EXPECT_NEAR(last(solution, column), 40, 1e-6);
  for (const Polylines::Point& point : solution.contact().points) {
    const double y = solution.model().mesh.nodes[point.node].position.y;
    EXPECT_EQ(point.pair, y < 2.5 ? 2 : (y < 3.5 ? 1 : 3));
  }
  EXPECT_EQ(join(solution.warnings()), "");
}

TEST(FindContacts, DetectsSelfContact) {
  Case crack;
  Pen(crack.drawing, {0, -5})
      .line({10, -5}, "base", 0.5)
      .line({10, 5}, "side", 0.5)
      .line({0, 5}, "top", 0.5)
      .line({0, 0}, "side", 0.5)
      .line({5, 0}, "upper", 0.5)
      .line({0, 0}, "lower", 0.5)
      .close("side", 0.5);
  crack.setup.boundary_conditions = {"base", "uy", "0", "top", "pressure", "100*t"};
  EXPECT_NEAR(last(with_found_pairs(crack).solve(), "NormalForce_body1_body1"), 500, 0.1);

  Case clip;  // a hairpin with a round bend, whose arms touch at their tips
  Pen(clip.drawing, {20, -0.05})
      .line({0, -0.05}, "lower", 0.25)
      .arc({0, 0}, -pi, "bend", 0.03)
      .line({20, 0.05}, "upper", 0.25)
      .line({20, 2}, "end", 0.25)
      .line({-3, 2}, "top", 0.25)
      .line({-3, -2}, "back", 0.25)
      .line({20, -2}, "base", 0.25)
      .close("end", 0.25);
  clip.setup.boundary_conditions = {"base", "fixed", "", "top", "pressure", "200*t"};
  clip.setup.contacts = {"lower", "upper", "", ""};
  const double named = last(clip.solve(), "NormalForce_lower_upper");
  EXPECT_GT(named, 500);
  EXPECT_NEAR(last(with_found_pairs(clip).solve(), "NormalForce_body1_body1"), named, 1e-3 * named);
}

TEST(FindContacts, HandlesOpenRigidLinesOfEitherOrientationWithWearAndOffsets) {
  for (const double direction : {1, -1}) {
    Case model;
    add_rectangle(model.drawing, {0, 0}, {4, 2}, {"foot", "side", "top", "side"}, 0.25);
    model.drawing.add_line({{2 - 5 * direction, 0}, {2 + 5 * direction, 0}}, "floor");
    model.setup = {.youngs_modulus = 1000,
                   .poissons_ratio = 0,
                   .materials = {"floor", "rigid", ""},
                   .boundary_conditions = {"top", "uy", "0", "top", "ux", "0.01*t", "foot", "offset", "-0.002"},
                   .wear = {"foot", "1e-6"},
                   .find_contacts = true};
    const Solution solution = model.solve();
    EXPECT_NEAR(last(solution, "NormalForce_body1_body2"), 4, 1e-3);
    EXPECT_NEAR(last(solution, "WornArea_foot"), 1e-6 * 4 * 0.01, 2e-9);
  }
}

TEST(FindContacts, SkipsFixedEdgesWithAWarning) {
  Case model = with_found_pairs(block_on_base(0.5, 0.5));
  model.setup.boundary_conditions = {"seat", "fixed", "", "top", "uy", "-0.1*t"};
  EXPECT_NE(join(model.solve().warnings()).find("FindContacts leaves out edges that are fixed"), std::string::npos);
}

}  // namespace
}  // namespace sgbem::test
