#pragma once

#include <span>
#include <vector>

#include "solver/base/vec2.h"

// Gauss's rules on [0, 1].
namespace sgbem {

struct GaussPoint {
  double xi;
  double weight;
};

constexpr int highest_order = 16;

/// With so many points, from 1 to `highest_order`.
std::span<const GaussPoint> gauss_rule(int order);

/// Rules on segments, for functions that are analytic but for a few points beside them.
///
/// The error of n points is about r^(-2n), where r is the sum of the half axes of the largest ellipse, with its foci on
/// the segment's ends, that holds none of those points; see L. N. Trefethen, SIAM Review 50 (2008) 67-87. A segment
/// that would need many points is halved.
class GradedRule {
 public:
  explicit GradedRule(double error);

  /// For the part from `from` to `to` of a segment that starts at the origin. `more` raises the order, for a polynomial
  /// factor. The next call changes the result.
  std::span<const GaussPoint> on(Vec2 along, double from, double to, std::span<const Vec2> singular, int more);

 private:
  std::vector<double> least_axes_;  ///< by order less 1: the ellipse's long axis, in lengths of the segment
  std::vector<GaussPoint> points_;
  std::vector<std::pair<double, double>> parts_;
};

}  // namespace sgbem
