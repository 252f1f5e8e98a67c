#include "solver/post/picture/preview.h"

#include <gtest/gtest.h>

#include <set>

#include "solver/base/text.h"
#include "testing/support/sketch.h"

namespace sgbem::test {
namespace {

using Role = Picture::Role;

std::string labels_of(const Case& model) {
  const Preview preview(model.drawing, model.setup);
  std::set<std::string> texts;
  for (const Picture::Label& label : preview.picture().labels) texts.insert(label.text);
  return join({texts.begin(), texts.end()});
}

TEST(Preview, LabelsEveryTagAndBodyWithoutOverlap) {
  const Case model = sheared_block();
  EXPECT_EQ(labels_of(model),
            "body:1, body:2, foot: contact, ground: fixed, seat: contact, side, top: pressure, shear, wall");
  const Preview preview(model.drawing, model.setup);
  const std::vector<Picture::Label>& labels = preview.picture().labels;
  for (int a = 0; a < count(labels); ++a) {
    for (int b = 0; b < a; ++b)
      EXPECT_FALSE(labels[a].text_box.meets(labels[b].text_box, 0)) << labels[a].text << " " << labels[b].text;
  }
}

TEST(Preview, ArrowsPointWithTheLoadAndStayOutside) {
  for (const auto& [kind, value, direction] : {std::tuple{"pressure", "sin(pi*t)", Vec2{0, -1}},
                                               {"fy", "2", {0, 1}},
                                               {"shear", "t", {-1, 0}},
                                               {"tx", "-t", {-1, 0}}}) {
    Case model = block_on_base(1, 1);
    model.setup.boundary_conditions = {"top", kind, value};
    const Preview preview(model.drawing, model.setup);
    int heads = 0;
    for (const Picture::Shape& shape : preview.picture().shapes) {
      if (shape.role != Role::load || !shape.filled) continue;
      EXPECT_LT(norm(unit(shape.points[0] - lerp(shape.points[1], shape.points[2], 0.5)) - direction), 1e-9) << kind;
      for (const Vec2 point : shape.points) EXPECT_GT(point.y, 3 - 1e-9) << kind;
      ++heads;
    }
    EXPECT_GT(heads, 3);
  }
}

TEST(Preview, OmitsOnlyInvalidInput) {
  Case model = block_on_base(1, 1);
  model.setup.youngs_modulus = -1;
  model.setup.materials = {"nothing", "rigid", "", "top", "rigid", "", "odd"};
  model.setup.boundary_conditions = {"top", "presure", "1", "ground", "fixed", "", "wall", "ux", "1/("};
  model.setup.edge_names = {"", "1", "1"};
  EXPECT_EQ(labels_of(model), "body:1 rigid, body:2, foot: contact, ground: fixed, seat: contact, side, top, wall");
  model.drawing.add_line({{0, 9}, {1, 10}, {1, 9}, {0, 10}, {0, 9}}, "knot");
  EXPECT_EQ(Preview(model.drawing, model.setup).picture().shapes.size(), model.drawing.lines.size());
}

TEST(Preview, PickReturnsATagOrAPointThatIdentifiesTheEdge) {
  Case model = block_on_base(1, 1);
  EXPECT_EQ(Preview(model.drawing, model.setup).pick({5, 3.2}).value().tag, "top");
  for (Drawing::Cell& line : model.drawing.lines) line.tag = "0";
  for (const Vec2 click : {Vec2{3, 0.05}, {3, -0.05}, {8.1, 1}, {-1, -3.9}}) {
    const Preview::Pick pick = Preview(model.drawing, model.setup).pick(click).value();
    EXPECT_EQ(pick.tag, "");
    EXPECT_EQ(pick.body, click.y > 0 ? 1 : 2);
    const std::string name = "edge" + std::to_string(model.setup.edge_names.size());
    model.setup.edge_names.insert(model.setup.edge_names.end(),
                                  {name, exact_text(pick.point.x), exact_text(pick.point.y)});
    EXPECT_EQ(Preview(model.drawing, model.setup).pick(click).value().tag, name);
  }
}

}  // namespace
}  // namespace sgbem::test
