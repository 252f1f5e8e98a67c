#include "solver/geometry/outline/topology.h"

#include <gtest/gtest.h>

#include <map>

#include "testing/support/sketch.h"

namespace sgbem::test {
namespace {

/// Splits a drawing into two partitions with separate points. `choose` maps a cell's centre to its partition.
template <typename Choose>
std::vector<Drawing> cut(const Drawing& drawing, const Choose& choose) {
  std::vector<Drawing> pieces(2);
  std::array<std::map<int, int>, 2> copies;
  for (const auto cells : {&Drawing::lines, &Drawing::surfaces}) {
    for (Drawing::Cell cell : drawing.*cells) {
      Vec2 middle;
      for (const int point : cell.points) middle += drawing.points[point] / count(cell.points);
      const int p = choose(middle) ? 1 : 0;
      for (int& point : cell.points) {
        const auto [copy, added] = copies[p].try_emplace(point, count(pieces[p].points));
        if (added) pieces[p].points.push_back(drawing.points[point]);
        point = copy->second;
      }
      (pieces[p].*cells).push_back(cell);
    }
  }
  return pieces;
}

void expect_rejoined_unchanged(const Drawing& drawing) {
  const Outline whole = read_outline(drawing);
  for (const Vec2 across : {Vec2{1, 0}, Vec2{0, 1}, Vec2{1, 1}}) {
    const Drawing joined = join_pieces(cut(drawing, [&](Vec2 p) { return dot(p - Vec2{2, 2}, across) > 0.01; }));
    EXPECT_TRUE(read_outline(joined).bodies == whole.bodies) << across.x << " " << across.y;
  }
}

/// Returns two stacked blocks of 4 by 2 squares, with line cells on their interface.
Drawing blocks(bool separate_points, bool as_lines) {
  Drawing drawing;
  for (int i = 0; i < 30; ++i)
    drawing.points.push_back({i % 5 * 1.0, std::floor(i / 5.0) - (separate_points && i >= 15 ? 1 : 0)});
  for (const int body : {0, 1}) {
    const int first = body * (separate_points ? 15 : 10);
    const std::string tag = separate_points ? std::to_string(7 + body) : "7";
    if (as_lines) {
      const std::vector ring{0, 1, 2, 3, 4, 9, 14, 13, 12, 11, 10, 5, 0};
      for (int k = 1; k < count(ring); ++k) drawing.lines.push_back({{first + ring[k - 1], first + ring[k]}, tag});
      continue;
    }
    for (const int corner : {0, 1, 2, 3, 5, 6, 7, 8}) {
      const int p = first + corner;
      drawing.surfaces.push_back({{p, p + 1, p + 6, p + 5}, std::to_string(body + 1)});
    }
    const int row = first + (body == 0 ? 10 : 0);
    for (int k = 0; k < 4; ++k) drawing.lines.push_back({{row + k, row + k + 1}, tag});
  }
  return drawing;
}

TEST(Pieces, RejoinSurfacesWithSharedInterface) { expect_rejoined_unchanged(blocks(false, false)); }
TEST(Pieces, RejoinSurfacesWithSeparatePoints) { expect_rejoined_unchanged(blocks(true, false)); }
TEST(Pieces, RejoinSurfacesWithSeparatePointsAndOneTag) {
  Drawing drawing = blocks(true, false);
  for (Drawing::Cell& cell : drawing.surfaces) cell.tag = "1";
  expect_rejoined_unchanged(drawing);
}
TEST(Pieces, RejoinTouchingOutlines) { expect_rejoined_unchanged(blocks(true, true)); }

}  // namespace
}  // namespace sgbem::test
