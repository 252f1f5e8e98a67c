#pragma once

#include <array>
#include <memory>
#include <optional>
#include <vector>

#include "solver/base/vec2.h"

namespace sgbem {

/// A smooth parametric curve x(t) of a CAD drawing. An affine map of its points gives the same map of the curve.
struct CadCurve {
  enum class Kind {
    line,   ///< x = p0 + (p1 - p0) t, for the `points` p0 and p1
    conic,  ///< an elliptic or circular arc: x = p0 + (p1 - p0) cos t + (p2 - p0) sin t, for the `points` p
    spline  ///< a rational B-spline (NURBS) whose control points are `points`
  };

  struct Basis {
    int degree = 3;
    std::vector<double> knots;
    std::vector<double> weights;
  };

  Vec2 at(double t) const;

  /// Returns the parameter of the closest point to `point` between the parameters `first` and `last`, which may come in
  /// either order. The curve's turning angle over that range must be small.
  double closest_parameter(Vec2 point, double first, double last) const;
  /// Returns parameters from `first` to `last`, which may come in either order, spaced so that the tangent rotates by
  /// at most about `max_angle` radians from each to the next.
  std::vector<double> samples(double first, double last, double max_angle) const;

  Kind kind = Kind::line;
  std::vector<Vec2> points;
  double from = 0;                     ///< the start of the parameter range
  double to = 1;                       ///< the end of the parameter range
  std::shared_ptr<const Basis> basis;  ///< null unless the curve is a spline
  int entity = 0;  ///< the index of the source CAD entity, shared by all curves of one polyline, for example
  int layer = 0;
  bool fixed_ends = false;  ///< whether a gap at an end of this curve is closed by moving the other curves
};

constexpr int max_spline_degree = 25;  ///< The highest supported spline degree; it sizes De Boor's work arrays.

/// Returns the minimiser of a unimodal function between `first` and `last`, by golden-section search.
template <typename Function>
double golden_section_argmin(const Function& function, double first, double last) {
  constexpr int iterations = 60;                               // shrinks the bracket to 3e-13 of its initial width
  constexpr double inverse_golden_ratio = 0.6180339887498949;  // the factor by which each iteration shrinks the bracket
  double inner = std::lerp(first, last, inverse_golden_ratio);
  double value = function(inner);
  for (int iteration = 0; iteration < iterations; ++iteration) {
    const double other = std::lerp(last, first, inverse_golden_ratio);
    const double other_value = function(other);
    if (other_value < value) {
      last = inner;
      inner = other;
      value = other_value;
    } else {
      first = last;
      last = other;
    }
  }
  return inner;
}

/// Splits a B-spline at its kinks into smooth curves, and converts straight pieces to lines. The knots must be
/// non-decreasing and number points + degree + 1, and the weights must be positive.
std::vector<CadCurve> split_spline(const std::vector<Vec2>& points, const CadCurve::Basis& basis);

/// Returns the cubic spline that interpolates `points`, parametrised by chord length. `directions` are the optional end
/// tangents of an open spline; an end without one is natural (has zero curvature).
std::vector<CadCurve> interpolating_spline(std::vector<Vec2> points, bool closed,
                                           std::array<std::optional<Vec2>, 2> directions);

}  // namespace sgbem
