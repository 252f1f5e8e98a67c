#include "solver/input/cad/parts.h"

#include "solver/base/range.h"
#include "solver/geometry/outline/polygon.h"

namespace sgbem {
namespace {

/// A polyline lies on the axis if the centre of its bounding box does, within this fraction of the box's diagonal.
constexpr double on_axis_tolerance = 1e-6;

/// Returns 1 for a polyline to the right of the axis, -1 for one to its left, and 0 for one on it.
int side_of(const Parts::Polyline& polyline) {
  const Box box = bounds(polyline.points);
  const double middle = std::midpoint(box.low.x, box.high.x);
  if (std::abs(middle) <= on_axis_tolerance * box.diagonal()) return 0;
  return middle > 0 ? 1 : -1;
}

/// Returns the crossings of a part's outline with the axis, as (y, curve) in increasing y. The index of a mirrored
/// curve is mapped to that of its original, of which there are `original_count`.
std::vector<std::pair<double, int>> crossings_of(const Parts::Part& part, int original_count) {
  std::vector<std::pair<double, int>> crossings;
  for (const std::vector<Parts::Polyline>& loop : part.loops) {
    for (int k = 0; k < count(loop); ++k) {
      const Parts::Polyline& next = loop[(k + 1) % count(loop)];
      if (side_of(loop[k]) * side_of(next) < 0) crossings.emplace_back(next.points[0].y, next.curve % original_count);
    }
  }
  std::sort(crossings.begin(), crossings.end());
  return crossings;
}

}  // namespace

// The curves and their mirror images form full sections, in which `find_parts` tells parts from cavities as usual.
std::vector<CadCurve> lines_on_axis(const std::vector<CadCurve>& curves, double gap,
                                    const std::vector<Vec2>& fill_points) {
  std::vector<CadCurve> full_section = curves;
  for (CadCurve curve : curves) {
    for (Vec2& point : curve.points) point.x = -point.x;
    full_section.push_back(std::move(curve));
  }
  std::vector<CadCurve> lines;
  for (const Parts::Part& part : find_parts(full_section, gap, fill_points).parts) {
    const auto crossings = crossings_of(part, count(curves));
    for (int k = 1; k < count(crossings); k += 2) {
      const CadCurve& adjacent = curves[crossings[k].second];
      lines.push_back({.points = {{0, crossings[k - 1].first}, {0, crossings[k].first}},
                       .entity = adjacent.entity,
                       .layer = adjacent.layer,
                       .fixed_ends = true});
    }
  }
  return lines;
}

}  // namespace sgbem
