#pragma once

#include <cstdint>
#include <vector>

#include "solver/base/range.h"
#include "solver/base/vec2.h"

namespace sgbem {

/// Radians of slack on angles, so that rounding cannot decide between a corner, a curve and a line.
constexpr double angle_slack = 1e-7;

/// The given points of one loop or open line, with the measures of their polygon. Segment i runs from point i to the
/// next.
struct Chain {
  /// `marks` are the values of the point array Corner, and `rounding` is how far that may have moved a point.
  Chain(const std::vector<Vec2>& points, bool closed, std::vector<std::int8_t> marks, double rounding);

  int points() const { return count(turn); }

  // `way` is 0 for backward along the chain, and 1 for forward. Both give -1 beyond the end of an open line.
  int segment_at(int point, int way) const {
    const int segment = way == 1 ? point : (point + points() - 1) % points();
    return segment < count(length) ? segment : -1;
  }
  int neighbour(int point, int way) const {
    return segment_at(point, way) < 0 ? -1 : (point + (way == 1 ? 1 : points() - 1)) % points();
  }

  int end_of(int segment, int way) const { return (segment + way) % points(); }

  std::vector<double> length;  ///< by segment

  // By point. They are zero at the ends of an open line.
  std::vector<std::int8_t> mark;
  std::vector<double> turn;       ///< radians, positive to the left
  std::vector<double> noise;      ///< the turn that rounding can explain
  std::vector<double> curvature;  ///< of the circle through the point and its neighbours
};

}  // namespace sgbem
