#include "solver/input/cad/half_sections.h"

#include "solver/base/range.h"
#include "solver/input/cad/parts.h"

namespace sgbem {
namespace {

/// A stroke that stays within this fraction of its length from the axis runs along it.
constexpr double along_axis = 1e-6;

Vec2 mirrored(Vec2 point) { return {-point.x, point.y}; }

/// 1 on the right of the axis, -1 on its left, and 0 along it.
int side_of(const Parts::Run& run) {
  Box box;
  for (const Vec2 point : run.points) box.add(point);
  const double middle = std::midpoint(box.low.x, box.high.x);
  if (std::abs(middle) <= along_axis * box.diagonal()) return 0;
  return middle > 0 ? 1 : -1;
}

/// The heights at which a part's outline crosses the axis, from the bottom up, each with its drawn stroke.
std::vector<std::pair<double, int>> crossings_of(const Parts::Part& part, int drawn) {
  std::vector<std::pair<double, int>> crossings;
  for (const std::vector<Parts::Run>& loop : part.loops) {
    for (int k = 0; k < count(loop); ++k) {
      const Parts::Run& next = loop[(k + 1) % count(loop)];
      if (side_of(loop[k]) * side_of(next) < 0) crossings.emplace_back(next.points[0].y, next.stroke % drawn);
    }
  }
  std::sort(crossings.begin(), crossings.end());
  return crossings;
}

}  // namespace

// With their mirror images the strokes are whole sections, in which parts and cavities are told apart as usual.
std::vector<Stroke> lines_on_axis(const std::vector<Stroke>& strokes, double gap, const std::vector<Vec2>& fills) {
  std::vector<Stroke> whole = strokes;
  for (Stroke stroke : strokes) {
    for (Vec2& point : stroke.points) point = mirrored(point);
    whole.push_back(std::move(stroke));
  }
  std::vector<Stroke> lines;
  for (const Parts::Part& part : find_parts(whole, gap, fills).parts) {
    const auto crossings = crossings_of(part, count(strokes));
    for (int k = 1; k < count(crossings); k += 2) {
      const Stroke& beside = strokes[crossings[k].second];
      lines.push_back({.points = {{0, crossings[k - 1].first}, {0, crossings[k].first}},
                       .entity = beside.entity,
                       .layer = beside.layer,
                       .exact = true});
    }
  }
  return lines;
}

}  // namespace sgbem
