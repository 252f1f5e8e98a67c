#include "solver/input/cad/parts.h"

#include <gtest/gtest.h>

#include <random>

#include "solver/base/range.h"
#include "solver/geometry/outline/polygon.h"
#include "solver/input/cad/cad_curve.h"

namespace sgbem::test {
namespace {

struct Sheet {
  /// Adds lines between consecutive points, all as one entity.
  Sheet& lines(const std::vector<Vec2>& points, int layer = 0) {
    for (int k = 1; k < count(points); ++k)
      curves.push_back({.points = {points[k - 1], points[k]}, .entity = entities, .layer = layer});
    ++entities;
    return *this;
  }
  Sheet& box(Vec2 low, Vec2 high, int layer = 0) {
    return lines({low, {high.x, low.y}, high, {low.x, high.y}, low}, layer);
  }
  Sheet& arc(Vec2 centre, double radius, double from = 0, double sweep = 2 * pi) {
    curves.push_back({CadCurve::Kind::conic,
                      {centre, centre + Vec2{radius, 0}, centre + Vec2{0, radius}},
                      from,
                      from + sweep,
                      {},
                      entities++});
    return *this;
  }

  std::vector<CadCurve> curves;
  int entities = 0;
};

std::vector<double> areas_of(const Parts& found) {
  std::vector<double> areas;
  for (const Parts::Part& part : found.parts) {
    areas.push_back(0);
    for (const std::vector<Parts::Polyline>& loop : part.loops) {
      std::vector<Vec2> points;
      for (const Parts::Polyline& polyline : loop)
        points.insert(points.end(), polyline.points.begin(), polyline.points.end() - 1);
      areas.back() += signed_area(points);
    }
  }
  return areas;
}

/// Checks the parts' areas and the number of unused curves, for several random orders and orientations of the curves.
void expect_parts(Sheet sheet, const std::vector<double>& areas, int unused_curves = 0,
                  const std::vector<Vec2>& fill_points = {}, double gap = 0) {
  std::mt19937 random(1);
  for (int trial = 0; trial < 6; ++trial) {
    const Parts found = find_parts(sheet.curves, gap, fill_points);
    const std::vector<double> measured = areas_of(found);
    ASSERT_EQ(measured.size(), areas.size()) << trial;
    for (int k = 0; k < count(areas); ++k) EXPECT_NEAR(measured[k], areas[k], 1e-3 * areas[k]) << trial << " " << k;
    EXPECT_EQ(count(found.unused_curves), unused_curves) << trial;
    std::shuffle(sheet.curves.begin(), sheet.curves.end(), random);
    for (CadCurve& curve : sheet.curves) {
      if (curve.kind == CadCurve::Kind::line && random() % 2 == 0) std::swap(curve.points[0], curve.points[1]);
    }
  }
}

TEST(Parts, StaySeparateWhenRoundingMakesFacesPartlyCoincide) {
  std::mt19937 random(2);
  std::uniform_real_distribution<double> noise(-5e-5, 5e-5);
  const auto rounded = [&](double x, double y) { return Vec2{x + noise(random), y + noise(random)}; };
  for (int trial = 0; trial < 100; ++trial) {
    SCOPED_TRACE(trial);
    Sheet pad;
    pad.box({-30, -30}, {30, 0}).lines({rounded(-5, 0), rounded(0, 0), rounded(5, 0)});
    pad.arc(rounded(5, 5), 5, -pi / 2, pi / 2).arc(rounded(-5, 5), 5, pi, pi / 2);
    expect_parts(pad.lines({{10, 5}, {10, 10}, {-10, 10}, {-10, 5}}), {1800, 150 + 12.5 * pi});
    const Vec2 start = rounded(20, 0);
    expect_parts(Sheet().box({-30, -30}, {30, 0}).lines({start, rounded(40, 0), {40, 5}, {20, 5}, start}), {1800, 100});
  }
}

TEST(Parts, AreSeparatedHoweverTheirCommonEdgeIsDrawn) {
  expect_parts(Sheet().box({0, 0}, {10, 2}).box({0, 2}, {10, 5}), {20, 30});
  expect_parts(Sheet().box({0, 0}, {10, 5}).lines({{0, 2}, {10, 2}}), {20, 30});
  expect_parts(Sheet().box({0, 0}, {10, 2}).box({3, 2}, {6, 5}), {20, 9});
  expect_parts(Sheet().box({0, 0}, {10, 2}).lines({{3, 2}, {3, 5}, {6, 5}, {6, 2}}), {20, 9});
  expect_parts(Sheet().box({0, 0}, {10, 2}).box({8, 2}, {12, 3}), {20, 4});
  expect_parts(Sheet().arc({}, 2).arc({}, 3, 0, pi / 2).lines({{2, 0}, {3, 0}}).lines({{0, 2}, {0, 3}}),
               {4 * pi, 1.25 * pi});
}

TEST(Parts, MayTouchAtPointsOrOverlap) {
  expect_parts(Sheet().box({-5, -2}, {5, 0}).arc({0, 1}, 1, -pi / 2), {20, pi});
  expect_parts(Sheet().box({-5, -2}, {5, 0}).arc({0, 0.99}, 1), {20, pi});
  expect_parts(Sheet().box({-5, -2}, {5, 0}).lines({{0, 0}, {1, 2}, {-1, 2}, {0, 0}}), {20, 2});
  expect_parts(Sheet().arc({}, 5).arc({}, 2).arc({0.002, 0}, 1.998), {21 * pi, 1.998 * 1.998 * pi});
  // A bar across a notch encloses a void, which is not a part.
  expect_parts(Sheet().lines({{-4, -1}, {4, -1}, {4, 4}, {0, 0}, {-4, 4}, {-4, -1}}).box({-1, 1}, {1, 3}), {24, 4});
}

TEST(Parts, AlternateWithHolesUnlessAHoleIsFilled) {
  const Sheet rings = Sheet().arc({}, 4).arc({}, 3).arc({}, 1);
  expect_parts(rings, {7 * pi, pi});
  expect_parts(rings, {7 * pi, 8 * pi}, 0, {{2, 0}});
  EXPECT_EQ(find_parts(rings.curves, 0, {{3.5, 0}, {9, 0}, {2, 0}}).unused_fill_points,
            (std::vector<Vec2>{{3.5, 0}, {9, 0}}));
  const Sheet split = Sheet().box({-3, -3}, {3, 3}).arc({}, 1).lines({{-3, 0}, {-1, 0}}).lines({{1, 0}, {3, 0}});
  expect_parts(split, {18 - pi / 2, 18 - pi / 2});
  Sheet wall;
  for (const double y : {0, 1, 2}) {
    for (const double x : {0, 1, 2}) wall.box({x, y}, {x + 1, y + 1});
  }
  expect_parts(wall, std::vector<double>(9, 1));
}

TEST(Parts, IgnoreDuplicateCurves) {
  expect_parts(Sheet().box({0, 0}, {4, 4}).box({0, 0}, {4, 4}).arc({2, 2}, 1).arc({2, 2}, 1, 1), {16 - pi});
  expect_parts(Sheet().box({0, 0}, {4, 4}).lines({{1, 0}, {3, 0}}).arc({2, 2}, 1).arc({2, 2}, 1, 1, 2), {16 - pi});
  expect_parts(Sheet().box({0, 0}, {4, 4}).lines({{1, 1}, {1, 1}}), {16});
}

TEST(Parts, CloseSmallGapsAndOmitUnusedCurves) {
  const auto open_by = [](double gap) {
    return Sheet().lines({{0, 0}, {10, 0}, {10, 10}}).lines({{10, 10 + gap}, {0, 10}, {0, gap}});
  };
  expect_parts(open_by(1e-3), {100});
  expect_parts(open_by(-1e-3), {100});
  expect_parts(open_by(0.01), {}, 4);
  expect_parts(open_by(0.01), {100}, 0, {}, 0.02);
  expect_parts(Sheet().box({0, 0}, {10, 5}).lines({{1e-4, 2}, {10.0002, 2}}), {20, 30});
  expect_parts(Sheet().arc({}, 1, 0, 2 * pi - 1e-4), {pi});
  expect_parts(Sheet().box({0, 0}, {4, 4}).lines({{4, 4}, {6, 6}}).lines({{2, -1}, {2, 5}}), {16}, 2);
  const Parts crossing = find_parts(Sheet().box({0, 0}, {9, 9}).arc({4, 4}, 1).arc({5.5, 4}, 1).curves, 0, {});
  EXPECT_TRUE(crossing.parts.empty());
  EXPECT_EQ(crossing.invalid_parts.size(), 1);
}

TEST(Parts, AreNumberedFromTheBottomAndThenFromTheLeft) {
  expect_parts(Sheet().box({6, 0}, {7, 3}).arc({3, 1}, 1, 0.123).box({0, 0}, {1, 2}).box({9, -1}, {10, 0}),
               {1, 2, pi, 3});
}

TEST(Parts, KeepTheirOwnLayerOnACommonEdge) {
  const Sheet sheet = Sheet().box({0, 0}, {10, 2}, 1).box({3, 2}, {6, 5}, 2).lines({{0, 0}, {10, 0}}, 3);
  const Parts found = find_parts(sheet.curves, 0, {});
  for (const int part : {0, 1}) {
    EXPECT_EQ(found.parts[part].loops[0].size(), 4);
    for (const Parts::Polyline& polyline : found.parts[part].loops[0]) {
      EXPECT_EQ(sheet.curves[polyline.curve].layer, part + 1);
      EXPECT_EQ(polyline.other_layers,
                polyline.points[0].y + polyline.points[1].y == 0 ? std::vector{3} : std::vector<int>());
    }
  }
}

TEST(Splines, InterpolateTheirPointsAndAreSplitAtKinks) {
  const std::vector<Vec2> points{{0, 0}, {1, 2}, {3, 3}, {6, 0}};
  const std::vector<CadCurve> through = interpolating_spline(points, false, {Vec2{0, 1}, std::nullopt});
  ASSERT_EQ(through.size(), 1);
  EXPECT_LT(norm(through[0].at(std::sqrt(5)) - points[1]), 1e-12);
  EXPECT_NEAR(unit(through[0].at(1e-7)).y, 1, 1e-9);
  const double w = std::sqrt(0.5);
  const std::vector<CadCurve> sector =
      split_spline({{0, 0}, {0.5, 0}, {1, 0}, {1, 1}, {0, 1}}, {2, {0, 0, 0, 1, 1, 2, 2, 2}, {1, 1, 1, w, 1}});
  ASSERT_EQ(sector.size(), 2);
  EXPECT_EQ(sector[0].kind, CadCurve::Kind::line);
  for (const double t : sector[1].samples(1, 2, 0.1)) EXPECT_NEAR(norm(sector[1].at(t)), 1, 1e-14);
}

}  // namespace
}  // namespace sgbem::test
