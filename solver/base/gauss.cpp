#include "solver/base/gauss.h"

#include <array>

namespace sgbem {
namespace {

/// Maximum Gauss points on a subinterval, not counting those for polynomial factors. One that needs more is bisected.
constexpr int max_subinterval_order = 10;
constexpr double min_subinterval = 1e-12;  ///< bisection stops at this fraction of the segment's length

/// Computes the Gauss-Legendre rule. Its abscissae, the roots of the Legendre polynomial, are found by Newton's method.
std::vector<GaussPoint> make_rule(int order) {
  constexpr int iterations = 6;  // enough for machine precision
  std::vector<GaussPoint> rule;
  for (int k = 0; k < order; ++k) {
    const auto slope = [&](double x) {
      return order * (std::legendre(order - 1, x) - x * std::legendre(order, x)) / (1 - x * x);
    };
    double x = std::cos(pi * (k + 0.75) / (order + 0.5));
    for (int iteration = 0; iteration < iterations; ++iteration) x -= std::legendre(order, x) / slope(x);
    rule.push_back({(1 - x) / 2, 1 / ((1 - x * x) * slope(x) * slope(x))});
  }
  return rule;
}

}  // namespace

std::span<const GaussPoint> gauss_rule(int order) {
  static const auto rules = [] {
    std::array<std::vector<GaussPoint>, max_gauss_order + 1> all;
    for (int n = 1; n <= max_gauss_order; ++n) all[n] = make_rule(n);
    return all;
  }();
  return rules[order];
}

GradedRule::GradedRule(double error) {
  for (int order = 1; order <= max_subinterval_order; ++order)
    min_major_axes_.push_back(std::cosh(-std::log(error) / (2 * order)));
}

std::span<const GaussPoint> GradedRule::on(Vec2 along, double from, double to, std::span<const Vec2> singular,
                                           int extra_order) {
  points_.clear();
  intervals_.emplace_back(from, to);
  const double length = norm(along);
  while (!intervals_.empty()) {
    const auto [a, b] = intervals_.back();
    intervals_.pop_back();
    double axis = infinity;
    for (const Vec2 point : singular) axis = std::min(axis, norm(point - a * along) + norm(point - b * along));
    axis /= std::abs(b - a) * length;
    if (axis < min_major_axes_.back() && std::abs(b - a) > min_subinterval) {
      intervals_.insert(intervals_.end(), {{a, (a + b) / 2}, {(a + b) / 2, b}});
      continue;
    }
    int order = 2;
    while (order < max_subinterval_order && axis < min_major_axes_[order - 1]) ++order;
    for (const auto [xi, weight] : gauss_rule(order + extra_order))
      points_.push_back({a + xi * (b - a), weight * std::abs(b - a)});
  }
  return points_;
}

}  // namespace sgbem
