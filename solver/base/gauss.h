#pragma once

#include <span>
#include <vector>

#include "solver/base/vec2.h"

// Gauss-Legendre quadrature on [0, 1].
namespace sgbem {

struct GaussPoint {
  double xi;
  double weight;
};

constexpr int max_gauss_order = 16;  ///< the number of points of the largest tabulated rule

/// Returns the rule with `order` points, for 1 <= order <= `max_gauss_order`.
std::span<const GaussPoint> gauss_rule(int order);

/// Composite Gauss quadrature on a straight segment, for integrands that are analytic except at a few nearby points.
///
/// The error of the n-point rule is about r^(-2n), where r is the sum of the semi-axes of the largest Bernstein ellipse
/// (foci at the interval's ends) free of singularities; see L. N. Trefethen, SIAM Review 50 (2008) 67-87. An interval
/// that would need too many points is bisected, which grades the rule toward the singularities.
class GradedRule {
 public:
  explicit GradedRule(double error);

  /// Returns a rule for the points xi * `along`, with xi between `from` and `to`. `extra_order` adds points to each
  /// subinterval, for a polynomial factor in the integrand. The next call invalidates the result.
  std::span<const GaussPoint> on(Vec2 along, double from, double to, std::span<const Vec2> singular, int extra_order);

 private:
  std::vector<double> min_major_axes_;  ///< [n - 1]: least Bernstein ellipse axis / interval length for n Gauss points
  std::vector<GaussPoint> points_;
  std::vector<std::pair<double, double>> intervals_;
};

}  // namespace sgbem
