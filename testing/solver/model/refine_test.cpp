#include "solver/model/refine/refine.h"

#include <gtest/gtest.h>

#include "testing/support/sketch.h"

namespace sgbem::test {
namespace {

TEST(Refine, PutsNewPointsOnTheCurveAndGradesTowardsTheContact) {
  Drawing drawing;
  add_circle(drawing, {0, 5}, 5, "roller", 20);
  add_rectangle(drawing, {-9, -9}, {11, 0}, {"1", "1", "2", "1"}, 100);
  const Mesh mesh = make_mesh(refine(read_outline(drawing), {}), 25);
  EXPECT_LT(mesh.elements.size(), 500U);
  for (int e = 0; e < count(mesh.elements); ++e) {
    const Mesh::Element& element = mesh.elements[e];
    const Vec2 position = mesh.nodes[element.nodes[0]].position;
    if (mesh.tags[element.tag] == "roller") {
      EXPECT_NEAR(norm(position - Vec2{0, 5}), 5, 1e-9);
    }
    EXPECT_LT(element.length, 0.01 + 0.3 * norm(position));
    EXPECT_LT(std::abs(std::log(element.length / mesh.elements[mesh.neighbour(e, 1)].length)), std::log(1.6));
  }
}

TEST(Refine, GradesTowardsFirstContactOfInitiallySeparateBodies) {
  Drawing drawing;
  add_circle(drawing, {1, 6}, 5, "roller", 20);
  add_rectangle(drawing, {-9, -9}, {11, 0}, {"1", "1", "2", "1"}, 100);
  const Mesh mesh = make_mesh(refine(read_outline(drawing), {}), 25);
  const auto is_fine_below_roller = [&](int e) {
    return mesh.elements[e].length < 0.01 && norm(mesh.nodes[mesh.elements[e].nodes[0]].position - Vec2{1, 0}) < 0.01;
  };
  const std::vector<int> top = mesh.tagged(1);
  EXPECT_TRUE(std::any_of(top.begin(), top.end(), is_fine_below_roller));
}

TEST(Refine, UsesTheSizesGivenForATag) {
  Drawing drawing;
  add_rectangle(drawing, {0, 0}, {10, 10}, {"1", "2", "3", "2"}, 100);
  const Mesh mesh = make_mesh(refine(read_outline(drawing), {.sizes = {"1", "0,5", "", "3", "1", "0.01"}}), 25);
  EXPECT_EQ(mesh.tagged(0).size(), 20U);
  const std::vector<int> top = mesh.tagged(2);
  EXPECT_NEAR(mesh.elements[top[0]].length, 0.01, 0.002);
  EXPECT_NEAR(mesh.elements[top[top.size() / 2]].length, 1, 0.1);
}

}  // namespace
}  // namespace sgbem::test
