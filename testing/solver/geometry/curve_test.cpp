#include "solver/geometry/curve.h"

#include <gtest/gtest.h>

#include "solver/geometry/box_tree.h"
#include "solver/geometry/span.h"
#include "testing/support/sketch.h"

namespace sgbem::test {
namespace {

Curve fitted(const std::vector<Vec2>& points, bool closed, std::vector<std::int8_t> marks = {}) {
  marks.resize(points.size());
  return fit_curve(Polyline(points, closed, marks, 1e-15), 25);
}

Span span_at(const std::vector<Vec2>& points, const Curve& curve, int i) {
  return {points[i], points[(i + 1) % count(points)], curve.tilts[i]};
}

double curvature_at(const Span& span, double xi) {
  constexpr double h = 1e-4;
  return angle_between(span.normal(xi - h), span.normal(xi + h)) / norm(span.at(xi + h) - span.at(xi - h));
}

TEST(Span, ProjectsPointsAndIntersectsRays) {
  const Span span({1, 2}, {3, 3}, {0.2, 0.1});
  for (const double xi : {0.0, 0.3, 0.9}) {
    const Vec2 outside = span.at(xi) + 0.4 * span.normal(xi);
    EXPECT_NEAR(span.foot(outside), xi, 1e-4);
    const Vec2 ray = rotated(-span.normal(xi), 0.5);
    EXPECT_NEAR(span.distance_along(span.at(xi) - 0.3 * ray, ray, 0.1), 0.3, 1e-6);
  }
}

TEST(Curve, EllipseCurvatureIsAccurateAndContinuous) {
  std::vector<Vec2> points(72);
  const auto angle = [](int i) { return 2 * pi * (i + 0.3 * std::sin(i)) / 72; };
  for (int i = 0; i < 72; ++i) points[i] = {20 * std::cos(angle(i)), 12 * std::sin(angle(i))};
  const Curve curve = fitted(points, true);
  for (int i = 0; i < 72; ++i) {
    const double exact = 20 * 12 / std::pow(std::hypot(20 * std::sin(angle(i)), 12 * std::cos(angle(i))), 3);
    const double after = curvature_at(span_at(points, curve, i), 0);
    EXPECT_NEAR(after / exact, 1, 0.01) << i;
    EXPECT_NEAR(curvature_at(span_at(points, curve, (i + 71) % 72), 1) / after, 1, 1e-3) << i;
  }
}

TEST(Curve, KeepsTwoCirclesThatMeetTangentially) {
  std::vector<Vec2> points;
  points.reserve(13);
  for (int i = -6; i <= 6; ++i) {
    const double radius = i < 0 ? 1 : 3;
    points.push_back(Vec2{0, radius} + rotated({0, -radius}, 0.1 * i));
  }
  const Curve curve = fitted(points, false);
  for (int i = 0; i < 12; ++i) EXPECT_NEAR(span_at(points, curve, i).curvature(), i < 6 ? 1 : 1.0 / 3, 1e-9) << i;
}

TEST(Curve, IsolatedKinkIsACornerUnlessMarkedSmooth) {
  const std::vector<Vec2> points{{-2, 0.2}, {-1, 0.1}, {0, 0}, {1, 0.1}, {2, 0.2}};
  const Curve sharp = fitted(points, false);
  EXPECT_TRUE(sharp.corner[2]);
  for (const auto& tilts : sharp.tilts) EXPECT_EQ(tilts, (std::array{0.0, 0.0}));
  EXPECT_FALSE(fitted(points, false, {0, 0, -1}).corner[2]);
}

/// Returns an open polyline whose segments have the given lengths, and directions in degrees.
std::vector<Vec2> traverse(const std::vector<std::pair<double, double>>& segments) {
  std::vector<Vec2> points{{}};
  for (const auto& [length, degrees] : segments)
    points.push_back(points.back() + rotated({length, 0}, radians(degrees)));
  return points;
}

TEST(Curve, DrawnLinesWithSmallKinksStayStraight) {
  const std::vector<std::vector<std::pair<double, double>>> drawings{
      {{8, 0}, {13, 3}, {1, 15}},                      // a taper with a lead-in
      {{10, 0}, {4, -10}, {8, 0}, {4, 10}, {10, 0}}};  // a waisted shank
  for (const auto& segments : drawings) {
    const Curve curve = fitted(traverse(segments), false);
    EXPECT_FALSE(contains(curve.corner, false));
    for (const auto& tilts : curve.tilts) EXPECT_EQ(tilts, (std::array{0.0, 0.0}));
  }
}

TEST(Curve, ATaperBetweenACylinderAndAFilletStaysStraight) {
  const std::vector<Vec2> points = traverse({{8, 0}, {13, 3}, {0.1, 8}, {0.1, 18}, {0.1, 28}, {0.1, 38}});
  for (const std::vector<std::int8_t>& marks : {std::vector<std::int8_t>{}, {0, 0, -1, -1, -1, -1}}) {
    const Curve curve = fitted(points, false, marks);
    EXPECT_TRUE(curve.corner[1]);
    EXPECT_FALSE(curve.corner[2]);
    for (const int i : {0, 1}) EXPECT_NEAR(span_at(points, curve, i).curvature(), 0, 1e-12) << i;
  }
}

TEST(Curve, AFewPointsOfACurveStayOne) {
  const std::vector<std::vector<std::pair<double, double>>> samples{
      {{1, 0}, {1, 10}, {1, 22}, {1, 36}},                            // a spiral
      {{5, 0}, {5, 0}, {1, 10}, {1, 30}, {5, 40}, {5, 40}},           // a fillet of two segments
      {{1, 0}, {1, 0}, {1, 2}, {1, 11}, {1, 21}, {1, 31}, {1, 41}}};  // no point lies at the start of the arc
  for (const auto& segments : samples) EXPECT_EQ(std::ranges::count(fitted(traverse(segments), false).corner, true), 2);
}

TEST(BoxTree, FindsTheNearestItem) {
  std::vector<Box> boxes(100);
  for (int i = 0; i < 100; ++i) boxes[i].add(rotated({1 + 0.01 * i, 0}, 0.2 * i));
  const BoxTree tree(boxes);
  for (const Vec2 point : {Vec2{0.3, 1.4}, {-5, 1}, {0, 0}}) {
    double radius = infinity;
    double minimum = infinity;
    int visits = 0;
    tree.search(point, radius, [&](int i) { ++visits, radius = std::min(radius, norm(boxes[i].low - point)); });
    for (const Box& box : boxes) minimum = std::min(minimum, norm(box.low - point));
    EXPECT_EQ(radius, minimum);
    EXPECT_LT(visits, 30);
  }
}

}  // namespace
}  // namespace sgbem::test
