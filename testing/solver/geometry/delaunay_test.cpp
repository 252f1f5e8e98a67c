#include "solver/geometry/delaunay.h"

#include <gtest/gtest.h>

#include <random>
#include <set>

#include "solver/base/range.h"

namespace sgbem::test {
namespace {

/// The corners of a square of area 1.
const std::vector<Vec2> square_corners{{-0.5, -0.5}, {0.5, -0.5}, {0.5, 0.5}, {-0.5, 0.5}};

/// Checks that the triangles are anticlockwise, use `distinct` points, and tile the square.
std::vector<std::array<int, 3>> tiling_of(const std::vector<Vec2>& points, int distinct) {
  Delaunay delaunay;
  delaunay.insert({points.begin(), points.begin() + count(points) / 2});
  delaunay.insert({points.begin() + count(points) / 2, points.end()});
  double area = 0;
  std::set<int> used;
  std::set<std::array<int, 2>> edges;
  for (const auto& [a, b, c] : delaunay.triangles()) {
    const double own = cross(points[b] - points[a], points[c] - points[a]) / 2;
    EXPECT_GT(own, 0);
    area += own;
    used.insert({a, b, c});
    for (const std::array<int, 2> edge : {std::array{a, b}, {b, c}, {c, a}}) EXPECT_TRUE(edges.insert(edge).second);
  }
  EXPECT_NEAR(area, 1, 1e-12);
  EXPECT_EQ(count(used), distinct);
  return delaunay.triangles();
}

TEST(Delaunay, NoPointLiesInsideACircumcircle) {
  std::vector<Vec2> points = square_corners;
  std::mt19937 random(1);
  std::uniform_real_distribution<double> coordinate(-0.4, 0.4);
  while (count(points) < 300) points.push_back({coordinate(random), coordinate(random)});
  for (const auto& [a, b, c] : tiling_of(points, 300)) {
    const Vec2 u = points[b] - points[a];
    const Vec2 v = points[c] - points[a];
    const Vec2 centre = left(dot(v, v) * u - dot(u, u) * v) / (2 * cross(u, v));
    for (const Vec2 point : points) EXPECT_GT(norm(point - points[a] - centre), (1 - 1e-9) * norm(centre));
  }
}

TEST(Delaunay, TakesCollinearCocircularAndRepeatedPoints) {
  std::vector<Vec2> points = square_corners;
  for (int i = -8; i <= 8; ++i) {
    for (int j = -8; j <= 8; ++j) points.push_back({i / 16.0, j / 16.0});
  }
  EXPECT_EQ(count(tiling_of(points, 17 * 17)), 2 * 16 * 16);
}

TEST(Delaunay, TakesPointsGradedOverTwelveDecades) {
  std::vector<Vec2> points = square_corners;
  for (int level = 3; level < 43; ++level) {
    for (const Vec2 way : {Vec2{1, 0}, {-1, 0}, {0, 1}, {1, 1}})
      points.push_back(Vec2{0.25, 0.125} + std::ldexp(1, -level) * way);
  }
  tiling_of(points, count(points));
}

}  // namespace
}  // namespace sgbem::test
