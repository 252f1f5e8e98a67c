#pragma once

#include <array>

#include "solver/geometry/box_tree.h"

namespace sgbem {

/// A curve segment between two points: straight, a circular arc or a spline segment. The material is on its left.
///
/// The shape is defined by the *tilts*: the angles between the tangent and the chord at the two ends, positive if the
/// curve bulges outward. Equal tilts a give a circular arc. Tilts a + d and a - d add the cubic h tan(d) xi (1 - xi)(1
/// - 2 xi) along that arc's normal, so that the curvature varies from
///
///     (2 sin a + 6 d) / h    to    (2 sin a - 6 d) / h,    where h is the length of the chord.
///
/// The local coordinate xi runs from 0 to 1. The curve extrapolates smoothly a little beyond that range.
class Span {
 public:
  Span(Vec2 from, Vec2 to, std::array<double, 2> tilts = {});

  Vec2 at(double xi) const;
  Vec2 normal(double xi) const;

  /// Returns the mean curvature, positive where the body is convex.
  double curvature() const { return 2 * std::sin(half_angle_) / chord_; }

  double length() const { return half_angle_ == 0 ? chord_ : chord_ * half_angle_ / std::sin(half_angle_); }
  Vec2 centroid() const;

  /// Returns an upper bound on the distance between the curve and its chord (the sagitta).
  double sag() const { return chord_ * (std::abs(std::tan(half_angle_ / 2)) / 2 + std::abs(skew_) / 10); }

  Box bounds() const { return segment_box(from_, to_, sag()); }

  /// Returns xi at the point's orthogonal projection onto the curve; outside [0, 1] for a point beyond an end.
  double foot(Vec2 point) const;

  /// Returns the signed distance from `start` to the curve along the unit vector `direction`. The cosine between the
  /// ray and the inward normal is clamped to at least `min_cosine`, so that the distance stays finite for grazing rays.
  double distance_along(Vec2 start, Vec2 direction, double min_cosine) const;

 private:
  Vec2 on_arc(double xi) const;
  Vec2 arc_normal(double xi) const;
  /// Returns the curve's normal at xi, given the circular arc's normal there.
  Vec2 skewed(Vec2 radial, double xi) const;
  double project_on_arc(Vec2 point) const;
  double cubic(double xi) const { return length() * skew_ * xi * (1 - xi) * (1 - 2 * xi); }

  Vec2 from_;
  Vec2 to_;
  double chord_;
  Vec2 tangent_;  ///< the unit tangent of the chord
  double half_angle_;
  double skew_;  ///< tan(d), where d is half the difference of the tangent-chord angles at the two ends
};

}  // namespace sgbem
