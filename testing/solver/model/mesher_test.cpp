#include "solver/model/meshing/mesher.h"

#include <gtest/gtest.h>

#include "testing/support/sketch.h"

namespace sgbem::test {
namespace {

Mesh meshed(const Geometry& geometry, const MeshPlan& plan) { return make_mesh(geometry, divide(geometry, plan)).mesh; }

TEST(Mesher, PreservesLinesAndArcsIndependentlyOfInputSpacing) {
  std::vector<int> sizes;
  for (const double size : {0.2, 0.003}) {
    Drawing drawing;
    Pen(drawing, {0, 0}).line({10, 0}, "a", size).arc({10, 1}, pi, "a", size).line({0, 2}, "a", size).close("b", size);
    const Mesh mesh = meshed(Geometry(make_mesh(read_outline(drawing), 25)), {});
    for (int e = 0; e < count(mesh.elements); ++e) {
      const bool round = mesh.origin.x + mesh.on_chord(e, 0.5).x > 10;
      EXPECT_NEAR(mesh.elements[e].curvature, round ? 1 : 0, 1e-8);
      EXPECT_LT(mesh.elements[e].length, round ? 0.4 : 1.6);
    }
    sizes.push_back(count(mesh.elements));
  }
  EXPECT_EQ(sizes[0], sizes[1]);
}

TEST(Mesher, GradesSmoothlyAcrossTheStartOfALoop) {
  Drawing drawing;
  add_circle(drawing, {}, 1, "a", 40);
  const Geometry geometry(make_mesh(read_outline(drawing), 25));
  MeshPlan plan;
  plan.limits.push_back({{0, -0.01, 0.01}, 1e-3});
  const Mesh mesh = meshed(geometry, plan);
  for (int e = 0; e < count(mesh.elements); ++e) {
    EXPECT_LT(std::abs(std::log(mesh.elements[e].length / mesh.elements[mesh.neighbour(e, 1)].length)), std::log(1.45));
    if (norm(mesh.on_chord(e, 0.5)) < 0.009) {
      EXPECT_LT(mesh.elements[e].length, 1.01e-3);
    }
  }
}

TEST(Mesher, ResolvesASmallNotchInALongCurve) {
  std::vector<Vec2> points(20001);
  for (int i = 0; i < count(points); ++i) {
    const double angle = 2 * pi * (i % 20000) / 20000;
    points[i] = rotated({10 - 0.01 * std::exp(-std::pow((angle - 2) / 0.001, 2)), 0}, angle);
  }
  Drawing drawing;
  drawing.add_line(points, "a");
  const Mesh mesh = meshed(Geometry(make_mesh(read_shapes(drawing, 30000), 89)), {});
  double deepest = 0;
  for (const Mesh::Node& node : mesh.nodes) deepest = std::max(deepest, 10 - norm(node.position));
  EXPECT_GT(deepest, 0.009);
  EXPECT_LT(count(mesh.elements), 250);
}

TEST(Mesher, PlacesMatchingNodesAtAndAroundFirstContact) {
  Case model;
  add_circle(model.drawing, {1.234, 2}, 2, "foot", 30);
  add_rectangle(model.drawing, {-5, -5}, {5, 0}, {"a", "a", "seat", "a"}, 10);
  model.setup.contacts = {"foot", "seat", "", ""};
  const Model given = make_model(read_outline(model.drawing), model.setup);
  const Geometry geometry(given.mesh);
  const Mesh mesh = meshed(geometry, initial_plan(geometry, given));
  std::array<std::vector<double>, 2> near;
  for (const Mesh::Node& node : mesh.nodes) {
    if (norm(node.position - Vec2{1.234, 0}) < 0.2) near[node.body].push_back(node.position.x);
  }
  for (std::vector<double>& side : near) std::sort(side.begin(), side.end());
  ASSERT_GE(count(near[0]), 7);
  ASSERT_EQ(near[0].size(), near[1].size());
  for (int i = 0; i < count(near[0]); ++i)
    EXPECT_NEAR(near[0][i], near[1][i], 0.01 * std::abs(near[0][i] - 1.234) + 1e-6);
  EXPECT_NEAR(near[0][near[0].size() / 2], 1.234, 1e-6);
}

}  // namespace
}  // namespace sgbem::test
