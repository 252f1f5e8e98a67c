#include "solver/geometry/polyline.h"

namespace sgbem {

Polyline::Polyline(const std::vector<Vec2>& points, bool closed, std::vector<std::int8_t> marks, double rounding)
    : length(points.size() - (closed ? 0 : 1)),
      mark(std::move(marks)),
      turning_angle(points.size()),
      noise(points.size()),
      curvature(points.size()) {
  for (int s = 0; s < count(length); ++s) length[s] = norm(points[end_of(s, 1)] - points[s]);
  for (int i = 0; i < count(points); ++i) {
    if (neighbour(i, 0) < 0 || neighbour(i, 1) < 0) continue;
    const Vec2 before = points[neighbour(i, 0)];
    const Vec2 after = points[neighbour(i, 1)];
    turning_angle[i] = angle_between(unit(points[i] - before), unit(after - points[i]));
    if (turning_angle[i] > pi - angle_tolerance) turning_angle[i] = -pi;  // the tip of a slit
    noise[i] = 4 * rounding * (1 / length[segment_at(i, 0)] + 1 / length[segment_at(i, 1)]);
    curvature[i] = before == after ? 0 : 2 * std::sin(turning_angle[i]) / norm(after - before);
  }
}

}  // namespace sgbem
