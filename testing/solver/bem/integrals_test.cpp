#include "solver/bem/integrals.h"

#include <gtest/gtest.h>

#include <array>
#include <vector>

namespace sgbem {
namespace {

/// Returns the (abscissa, weight) pairs of tanh-sinh quadrature on [0, 1], which handles end-point singularities.
std::vector<std::pair<double, double>> tanh_sinh() {
  constexpr double step = 1.0 / 48;
  std::vector<std::pair<double, double>> rule;
  for (int k = -144; k <= 144; ++k) {
    const double u = pi / 2 * std::sinh(k * step);
    rule.emplace_back(1 / (1 + std::exp(-2 * u)), step * pi / 4 * std::cosh(k * step) / std::pow(std::cosh(u), 2));
  }
  return rule;
}

/// Returns reference means. The outer integral is split at `splits`, the inner at the projection of x, where it peaks.
PairMeans by_quadrature(const std::array<Vec2, 4>& ends, const std::vector<double>& splits) {
  const auto [a, b, c, d] = ends;
  const Complex reference = to_complex(0.5 * (c + d - a - b));
  const auto rule = tanh_sinh();
  PairMeans sum{};
  for (size_t part = 1; part < splits.size(); ++part) {
    for (const auto& [s, outer] : rule) {
      const Vec2 x = lerp(a, b, std::lerp(splits[part - 1], splits[part], s));
      const double foot = std::clamp(dot(x - c, d - c) / dot(d - c, d - c), 0.0, 1.0);
      for (const double end : {0.0, 1.0}) {
        for (const auto& [t, inner] : rule) {
          const Complex z = to_complex(lerp(c, d, foot) - x + t * (end - foot) * (d - c));
          if (z == 0.0) continue;
          const double weight = outer * inner * std::abs(end - foot) * (splits[part] - splits[part - 1]);
          sum.log +=
              weight * (reference == 0.0 ? std::log(std::abs(z)) : std::log(z / reference) + std::log(reference));
          sum.direction += weight * z / std::conj(z);
        }
      }
    }
  }
  return sum;
}

void expect_matches(const std::array<Vec2, 4>& ends, const std::vector<double>& splits = {0, 1}) {
  const PairMeans exact = by_quadrature(ends, splits);
  const PairMeans means = pair_means({ends[0], ends[1]}, {ends[2], ends[3]});
  EXPECT_LT(std::abs(means.log - exact.log), 1e-10);
  EXPECT_LT(std::abs(means.direction - exact.direction), 1e-10);
}

TEST(Integrals, CoincidentElements) {
  const PairMeans exact = by_quadrature({{{0, 0}, {0.3, 0.4}, {0, 0}, {0.3, 0.4}}}, {0, 1});
  const PairMeans means = self_means({{0, 0}, {0.3, 0.4}});
  EXPECT_NEAR(means.log.real(), exact.log.real(), 1e-10);
  EXPECT_LT(std::abs(means.direction - exact.direction), 1e-10);
}

TEST(Integrals, TouchingElementsAtAnyAngle) {
  for (const double degrees : {5.0, 90.0, 179.0, 180.0, 300.0}) {
    SCOPED_TRACE(degrees);
    expect_matches({{{1, 0}, {0, 0}, {0, 0}, 1.7 * Vec2{std::cos(radians(degrees)), std::sin(radians(degrees))}}});
  }
}

TEST(Integrals, TouchingElementsOfVeryDifferentSize) { expect_matches({{{1, 0}, {0, 0}, {0, 0}, {-1e-3, 1e-3}}}); }

TEST(Integrals, NearElementsAcrossAThinLayer) {
  expect_matches({{{0, 0}, {1, 0}, {1.5, 0.01}, {0.4, 0.01}}}, {0, 0.4, 1});
}

TEST(Integrals, FarElementsOnBothSidesOfTheSeriesThreshold) {
  for (const double distance : {1.5, 2.0, 2.4, 3.0, 4.0, 10.0, 1e5}) {
    SCOPED_TRACE(distance);
    expect_matches({{{0, 0}, {0.6, 0.2}, {-distance, 0.5}, {0.3 - distance, -0.2}}});
  }
}

}  // namespace
}  // namespace sgbem
