#include "solver/base/gauss.h"

#include <array>

#include "solver/base/range.h"

namespace sgbem {
namespace {

/// A part takes up to so many points. It is no shorter than this fraction of its segment.
constexpr int most_gauss_points = 10;
constexpr double shortest_part = 1e-12;

/// The roots of Legendre's polynomial, by Newton's method.
std::vector<GaussPoint> make_rule(int order) {
  constexpr int rounds = 6;
  std::vector<GaussPoint> rule;
  for (int k = 0; k < order; ++k) {
    const auto slope = [&](double x) {
      return order * (std::legendre(order - 1, x) - x * std::legendre(order, x)) / (1 - x * x);
    };
    double x = std::cos(pi * (k + 0.75) / (order + 0.5));
    for (int round = 0; round < rounds; ++round) x -= std::legendre(order, x) / slope(x);
    rule.push_back({(1 - x) / 2, 1 / ((1 - x * x) * slope(x) * slope(x))});
  }
  return rule;
}

}  // namespace

std::span<const GaussPoint> gauss_rule(int order) {
  static const auto rules = [] {
    std::array<std::vector<GaussPoint>, highest_order + 1> all;
    for (int n = 1; n <= highest_order; ++n) all[n] = make_rule(n);
    return all;
  }();
  return rules[order];
}

GradedRule::GradedRule(double error) {
  for (int order = 1; order <= most_gauss_points; ++order)
    least_axes_.push_back(std::cosh(-std::log(error) / (2 * order)));
}

std::span<const GaussPoint> GradedRule::on(Vec2 along, double from, double to, std::span<const Vec2> singular,
                                           int more) {
  points_.clear();
  parts_.emplace_back(from, to);
  const double length = norm(along);
  while (!parts_.empty()) {
    const auto [a, b] = parts_.back();
    parts_.pop_back();
    double axis = infinity;
    for (const Vec2 point : singular) axis = std::min(axis, norm(point - a * along) + norm(point - b * along));
    axis /= std::abs(b - a) * length;
    if (axis < least_axes_.back() && std::abs(b - a) > shortest_part) {
      parts_.insert(parts_.end(), {{a, (a + b) / 2}, {(a + b) / 2, b}});
      continue;
    }
    int order = 2;
    while (order < most_gauss_points && axis < least_axes_[order - 1]) ++order;
    for (const auto [xi, weight] : gauss_rule(order + more))
      points_.push_back({a + xi * (b - a), weight * std::abs(b - a)});
  }
  return points_;
}

}  // namespace sgbem
