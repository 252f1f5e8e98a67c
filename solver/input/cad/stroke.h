#pragma once

#include <memory>
#include <vector>

#include "solver/base/vec2.h"

namespace sgbem {

/// One smooth curve of a drawing, as a function of a parameter t. Mapping its points maps the curve.
struct Stroke {
  enum class Kind {
    line,   ///< through two points, at t = 0 and 1
    conic,  ///< p0 + (p1 - p0) cos t + (p2 - p0) sin t
    spline  ///< a rational B-spline with these control points
  };

  struct Basis {
    int degree = 3;
    std::vector<double> knots;
    std::vector<double> weights;
  };

  Vec2 at(double t) const;

  /// The t between two values, in either order, at which the curve is nearest to a point. It must turn little there.
  double foot(Vec2 point, double first, double last) const;

  /// Values of t from `first` to `last`, in either order, between which the curve turns by about `turn` radians at
  /// most.
  std::vector<double> samples(double first, double last, double turn) const;

  Kind kind = Kind::line;
  std::vector<Vec2> points;
  double from = 0;
  double to = 1;
  std::shared_ptr<const Basis> basis;
  int entity = 0;  ///< strokes that were drawn as one thing have the same
  int layer = 0;
  bool exact = false;  ///< whether other strokes must move to its ends, to close a gap
};

constexpr int highest_degree = 25;

/// The t between two values at which a function with one minimum there is least, by the golden section.
template <typename Function>
double least_at(const Function& function, double first, double last) {
  constexpr int rounds = 60;  // which leave 3e-13 of the range
  constexpr double golden = 0.6180339887498949;
  double inner = std::lerp(first, last, golden);
  double value = function(inner);
  for (int round = 0; round < rounds; ++round) {
    const double other = std::lerp(last, first, golden);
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

}  // namespace sgbem
