#include <gtest/gtest.h>

#include "solver/base/text.h"
#include "testing/support/sketch.h"

namespace sgbem::test {
namespace {

double length_of(const Case& given, const std::string& tag) {
  const Mesh mesh = make_model(read_outline(given.drawing), given.setup).mesh;
  double length = 0;
  for (const int e :
       mesh.tagged(static_cast<int>(std::find(mesh.tags.begin(), mesh.tags.end(), tag) - mesh.tags.begin())))
    length += mesh.arc_length(e);
  return length;
}

TEST(EdgeNames, EdgesEndAtCornersTagChangesAndJunctions) {
  Case model;
  Pen(model.drawing, {0, 0})
      .line({3, 0}, "a", 0.5)
      .line({8, 0}, no_tag, 0.5)
      .arc({8, 2}, pi, no_tag, 0.2)
      .line({0, 4}, no_tag, 0.5)
      .close(no_tag, 0.5);
  add_circle(model.drawing, {4, 2}, 1, no_tag, 40);
  model.setup.edge_names = {"foot", "5",    "-1", "nose", "11",   "2",   "top", "1",
                            "3.9",  "back", "-3", "4,1",  "bore", "4.2", "2"};
  EXPECT_NEAR(length_of(model, "foot"), 5, 1e-9);
  EXPECT_NEAR(length_of(model, "nose"), 2 * pi, 1e-9);
  EXPECT_NEAR(length_of(model, "top"), 8, 1e-9);
  EXPECT_NEAR(length_of(model, "back"), 4, 1e-9);
  EXPECT_NEAR(length_of(model, "bore"), 2 * pi, 1e-9);
}

TEST(EdgeNames, CoincidentEdgesResolveToTheBodyContainingThePoint) {
  Case model = block_on_base(0.5, 0.5);
  model.setup.edge_names = {"above", "5", "1e-4", "below", "5", "-1e-4"};
  EXPECT_NEAR(length_of(model, "above"), 6, 1e-9);
  EXPECT_NEAR(length_of(model, "below"), 10, 1e-9);
  model.setup.edge_names = {"on", "5", "0"};
  EXPECT_EQ(error_message_of(model),
            "EdgeNames, row 1: the point (5, 0) lies on the edges of two bodies. Move it a little into the one that "
            "you mean.");
}

TEST(SeveralTags, AllConditionsApplyAndTheShortestTagIsPrimary) {
  Case model;
  add_rectangle(model.drawing, {0, 0}, {4, 2}, {"base", "all", "all", "all"}, 0.5);
  model.setup.edge_names = {"lid", "2", "2"};
  model.setup.boundary_conditions = {"base", "uy", "0", "all", "pressure", "3", "lid", "fy", "-8"};
  const Solution solution = model.solve();
  EXPECT_NEAR(solution.history()["ForceY_base"].back(), 20, 1e-9);
  EXPECT_NEAR(solution.history()["ForceY_lid"].back(), -8, 1e-9);
  const Mesh& mesh = solution.model().mesh;
  for (const Mesh::Element& element : mesh.elements) EXPECT_EQ(mesh.tags[element.tag] == "lid", element.normal.y == 1);
}

TEST(SeveralTags, EachEdgeIsPairedOnlyOnce) {
  Case model = sheared_block();
  const double force = model.solve().history()["ShearForce_foot_seat"].back();
  for (Drawing::Cell& line : model.drawing.lines) line.other_tags = {"all"};
  model.setup.edge_names = {"sole", "5", "0.1"};
  model.setup.contacts = {"sole", "seat", "", "", "foot", "seat", "", ""};
  EXPECT_NE(error_message_of(model).find("already paired in row 1, by other tags"), std::string::npos);
  model.setup.contacts = {"sole", "all", "", ""};
  EXPECT_NEAR(model.solve().history()["ShearForce_sole_all"].back(), force, 1e-6 * std::abs(force));
}

}  // namespace
}  // namespace sgbem::test
