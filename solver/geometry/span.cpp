#include "solver/geometry/span.h"

#include <utility>

namespace sgbem {
namespace {

/// Iterations that correct a circular arc's result for a spline's small cubic term. Each gains 2 or more digits.
constexpr int cubic_iterations = 3;
/// The projection ends early after a smaller change of the local coordinate.
constexpr double foot_tolerance = 1e-8;

/// Clamps the local coordinate to where a spline segment can be extrapolated: a quarter of its length beyond each end.
double clamp_extrapolation(double xi) { return std::clamp(xi, -0.25, 1.25); }

}  // namespace

Span::Span(Vec2 from, Vec2 to, std::array<double, 2> tilts)
    : from_(from),
      to_(to),
      chord_(norm(to - from)),
      tangent_((to - from) / chord_),
      half_angle_((tilts[0] + tilts[1]) / 2),
      skew_(tilts[0] == tilts[1] ? 0 : std::tan((tilts[0] - tilts[1]) / 2)) {}

Vec2 Span::on_arc(double xi) const {
  if (half_angle_ == 0) return lerp(from_, to_, xi);
  const double part = chord_ * std::sin(xi * half_angle_) / std::sin(half_angle_);
  const double tilt = (1 - xi) * half_angle_;
  return from_ + part * (std::cos(tilt) * tangent_ - std::sin(tilt) * left(tangent_));
}

Vec2 Span::arc_normal(double xi) const {
  if (half_angle_ == 0) return -left(tangent_);
  const double tilt = (2 * xi - 1) * half_angle_;
  return std::sin(tilt) * tangent_ - std::cos(tilt) * left(tangent_);
}

Vec2 Span::at(double xi) const { return skew_ == 0 ? on_arc(xi) : on_arc(xi) + cubic(xi) * arc_normal(xi); }

Vec2 Span::normal(double xi) const { return skewed(arc_normal(xi), xi); }

Vec2 Span::skewed(Vec2 radial, double xi) const {
  return skew_ == 0 ? radial : unit(radial - skew_ * (1 - 6 * xi * (1 - xi)) * left(radial));
}

Vec2 Span::centroid() const {
  const double a = half_angle_;
  const double rise = std::abs(a) < 1e-3 ? a / 3 : 1 / a - 1 / std::tan(a);  // the series avoids cancellation
  return lerp(from_, to_, 0.5) - rise * chord_ / 2 * left(tangent_);
}

double Span::project_on_arc(Vec2 point) const {
  const Vec2 from_middle = point - lerp(from_, to_, 0.5);
  if (half_angle_ == 0) return 0.5 + dot(from_middle, tangent_) / chord_;
  const double k = curvature();
  return 0.5 + std::atan2(k * dot(from_middle, tangent_), std::cos(half_angle_) + k * cross(from_middle, tangent_)) /
                   (2 * half_angle_);
}

double Span::foot(Vec2 point) const {
  double xi = project_on_arc(point);
  for (int iteration = 0; skew_ != 0 && iteration < cubic_iterations && xi == clamp_extrapolation(xi); ++iteration) {
    // Offset the point so that its projection onto the circular arc equals its projection onto the arc plus cubic term.
    const Vec2 radial = arc_normal(xi);
    const Vec2 outward = skewed(radial, xi);
    const double height = dot(point - on_arc(xi) - cubic(xi) * radial, outward);
    const double last = std::exchange(xi, project_on_arc(point - height * (outward - radial)));
    if (std::abs(xi - last) < foot_tolerance) break;
  }
  return xi;
}

double Span::distance_along(Vec2 start, Vec2 direction, double min_cosine) const {
  const Vec2 outward = -left(tangent_);
  const Vec2 from_middle = start - lerp(from_, to_, 0.5);
  const double approach = std::min(dot(direction, outward), -min_cosine);
  const double to_chord = -dot(from_middle, outward) / approach;
  // An arc of curvature k, whose chord has the length h and the outward normal n, satisfies k (p.p - h^2 / 4) + 2
  // cos(half angle) p.n = 0, where the position p is measured from the chord's midpoint.
  const Vec2 p = from_middle + to_chord * direction;
  const double k = curvature();
  const double b = k * dot(p, direction) + std::cos(half_angle_) * approach;
  const double c = k * (dot(p, p) - chord_ * chord_ / 4);
  double distance = b < 0 ? to_chord + c / (std::sqrt(std::max(0.0, b * b - k * c)) - b) : to_chord;
  for (int iteration = 0; skew_ != 0 && iteration < cubic_iterations; ++iteration) {
    const Vec2 reached = start + distance * direction;
    const double xi = project_on_arc(reached);
    if (xi != clamp_extrapolation(xi)) break;
    distance += dot(at(xi) - reached, normal(xi)) / std::min(dot(direction, normal(xi)), -min_cosine);
  }
  return distance;
}

}  // namespace sgbem
