#pragma once

#include <array>

#include "solver/base/vec2.h"

namespace sgbem {

/// A piece of a curve between two points: a line, a circular arc, or a piece of a spline. The material is on its left.
///
/// It is given by its *tilts*, the angles between the curve and its chord at the two ends, positive where it bulges
/// outward. Equal tilts a make a circular arc. Unequal ones, a + d and a - d, add the cubic
/// h tan(d) xi (1 - xi)(1 - 2 xi) along that arc's normal, so that the curvature runs from
///
///     (2 sin a + 6 d) / h    to    (2 sin a - 6 d) / h,    where h is the length of the chord.
///
/// The local coordinate xi runs from 0 to 1. A little beyond that, the curve goes on smoothly.
class Span {
 public:
  Span(Vec2 from, Vec2 to, std::array<double, 2> tilts = {});

  Vec2 at(double xi) const;
  Vec2 normal(double xi) const;

  /// The mean, positive where the body is convex.
  double curvature() const { return 2 * std::sin(half_angle_) / chord_; }

  double length() const { return half_angle_ == 0 ? chord_ : chord_ * half_angle_ / std::sin(half_angle_); }
  Vec2 centroid() const;

  /// No point of it is further than this from its chord.
  double sag() const { return chord_ * (std::abs(std::tan(half_angle_ / 2)) / 2 + std::abs(skew_) / 10); }

  Box bounds() const {
    Box box;
    for (const Vec2 end : {from_, to_}) {
      for (const double way : {-1, 1}) box.add(end + way * Vec2{sag(), sag()});
    }
    return box;
  }

  /// The xi at which the normal passes through a point. It is outside [0, 1] if the point lies beyond an end.
  double foot(Vec2 point) const;

  /// How far a ray with a unit direction travels to the curve; negative if that lies behind. A ray that meets the chord
  /// at a cosine below `least_cosine` is taken as that steep, so that the distance stays finite.
  double distance_along(Vec2 start, Vec2 direction, double least_cosine) const;

 private:
  Vec2 on_arc(double xi) const;
  Vec2 arc_normal(double xi) const;
  double foot_on_arc(Vec2 point) const;
  double cubic(double xi) const { return length() * skew_ * xi * (1 - xi) * (1 - 2 * xi); }

  Vec2 from_;
  Vec2 to_;
  double chord_;
  Vec2 tangent_;  ///< of the chord
  double half_angle_;
  double skew_;  ///< tan(d)
};

}  // namespace sgbem
