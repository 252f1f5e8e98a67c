#pragma once

#include <cstdint>
#include <vector>

#include "solver/base/range.h"
#include "solver/base/vec2.h"

namespace sgbem {

/// Tolerance on angles, in radians, so that rounding does not decide between a corner, a curve and a straight line.
constexpr double angle_tolerance = 1e-7;

/// The lengths, turning angles and curvatures of an open or closed polyline. Segment i runs from point i to the next.
struct Polyline {
  /// `marks` are the values of the point array Corner. `rounding` is the absolute rounding error of the points.
  Polyline(const std::vector<Vec2>& points, bool closed, std::vector<std::int8_t> marks, double rounding);

  int points() const { return count(turning_angle); }

  // `direction` is 0 for backward and 1 for forward. Both functions return -1 beyond the end of an open polyline.
  int segment_at(int point, int direction) const {
    const int segment = direction == 1 ? point : (point + points() - 1) % points();
    return segment < count(length) ? segment : -1;
  }
  int neighbour(int point, int direction) const {
    return segment_at(point, direction) < 0 ? -1 : (point + (direction == 1 ? 1 : points() - 1)) % points();
  }

  int end_of(int segment, int direction) const { return (segment + direction) % points(); }

  std::vector<double> length;  ///< one per segment

  // One value per point. The computed values are zero at the ends of an open polyline.
  std::vector<std::int8_t> mark;      ///< 1 for a corner, -1 for smooth, 0 if unspecified
  std::vector<double> turning_angle;  ///< radians, positive anticlockwise
  std::vector<double> noise;          ///< the uncertainty of the turning angle due to coordinate rounding
  std::vector<double> curvature;      ///< of the circle through the point and its two neighbours
};

}  // namespace sgbem
