#include "solver/geometry/outline/outline.h"

#include <gtest/gtest.h>

#include <random>

#include "solver/geometry/outline/polygon.h"
#include "testing/support/sketch.h"

namespace sgbem::test {
namespace {

/// Returns star-shaped bodies side by side, some with a hole, and some with another body inside the hole.
Drawing random_drawing(std::mt19937& engine) {
  Drawing drawing;
  for (unsigned body = 0, bodies = 1 + engine() % 3; body < bodies; ++body) {
    for (unsigned depth = 0, depths = 1 + engine() % 4; depth < depths; ++depth) {
      std::vector<Vec2> ring(5 + engine() % 20);
      for (int i = 0; i < count(ring); ++i) {
        const double radius = std::pow(0.4, depth) * std::uniform_real_distribution<>(0.7, 1)(engine);
        ring[i] = Vec2{3.0 * body, 0} + rotated({radius, 0}, 2 * pi * i / count(ring));
      }
      for (int i = 0; i < count(ring); ++i)
        drawing.add_line({ring[i], ring[(i + 1) % count(ring)]}, std::to_string(engine() % 5));
    }
  }
  return drawing;
}

/// Returns the same segments randomly joined, shuffled and reversed, with unused points and zero-length segments added.
Drawing scrambled(const Drawing& drawing, std::mt19937& engine) {
  Drawing result;
  std::vector<Vec2> line;
  for (int i = 0; i < count(drawing.lines); ++i) {
    const Drawing::Cell& cell = drawing.lines[i];
    if (line.empty()) line.push_back(drawing.points[cell.points[0]]);
    line.insert(line.end(), engine() % 8 == 0 ? 2 : 1, drawing.points[cell.points[1]]);
    const bool continues = i + 1 < count(drawing.lines) && drawing.lines[i + 1].tag == cell.tag &&
                           drawing.points[drawing.lines[i + 1].points[0]] == line.back();
    if (continues && engine() % 4 != 0) continue;
    if (engine() % 2 == 0) std::reverse(line.begin(), line.end());
    result.add_line(line, cell.tag);
    if (engine() % 8 == 0) result.points.push_back({1e3, 1e3});
    line.clear();
  }
  std::shuffle(result.lines.begin(), result.lines.end(), engine);
  return result;
}

TEST(Outline, IsIndependentOfCellOrderAndOrientation) {
  for (unsigned seed = 0; seed < 500; ++seed) {
    std::mt19937 engine(seed);
    const Drawing drawing = random_drawing(engine);
    const Outline outline = read_outline(drawing);
    ASSERT_EQ(outline.elements(), count(drawing.lines));
    ASSERT_TRUE(read_outline(scrambled(drawing, engine)).bodies == outline.bodies) << seed;
    for (const BodyOutline& body : outline.bodies) {
      ASSERT_LE(body.loops.size(), 2U);
      ASSERT_GT(signed_area(body.loops[0].points), 0);
      ASSERT_EQ(signed_area(body.loops.back().points) < 0, body.loops.size() == 2);
    }
  }
}

TEST(Mesh, FindsCirclesAndKeepsAFlatBetweenFilletsStraight) {
  Drawing drawing;
  Pen(drawing, {0, 0})
      .line({10, 0}, "flat", 10)
      .arc({10, 1}, pi, "round", 0.1, 0.3)
      .line({0, 2}, "flat", 5)
      .arc({0, 1}, pi, "round", 0.2);
  const Mesh mesh = make_mesh(read_outline(drawing), 25);
  for (const Mesh::Element& element : mesh.elements)
    EXPECT_NEAR(element.curvature, mesh.tags[element.tag] == "round" ? 1 : 0, 1e-9);
  for (const Mesh::Element& element : make_mesh(read_outline(drawing), 0).elements) EXPECT_EQ(element.curvature, 0);
}

TEST(Outline, AnEdgeCrackOpensHoweverItsLinesAreConnected) {
  const std::vector<Vec2> path{{0, -4}, {3, -4}, {3, 4}, {0, 4}, {0, 0}, {1, 0}, {0, 0}, {0, -4}};
  Drawing one_line, separate_lines, on_an_edge, inner_crack;
  one_line.add_line(path, "edge");
  for (int k = 1; k < count(path); ++k) separate_lines.add_line({path[k - 1], path[k]}, "edge");
  for (Drawing* drawing : {&on_an_edge, &inner_crack})
    drawing->add_line({{0, -4}, {3, -4}, {3, 4}, {0, 4}, {0, -4}}, "edge");
  on_an_edge.add_line({{1, 0}, {0, 0}, {1, 0}}, "edge");
  inner_crack.add_line({{1, 0}, {2, 0}, {1, 0}}, "edge");
  const Outline expected = read_outline(one_line);
  EXPECT_EQ(expected.bodies[0].loops.size(), 1U);
  EXPECT_EQ(read_outline(separate_lines).bodies, expected.bodies);
  EXPECT_EQ(read_outline(on_an_edge).bodies, expected.bodies);
  EXPECT_EQ(read_outline(inner_crack).bodies[0].loops.size(), 2U);
}

}  // namespace
}  // namespace sgbem::test
