#include "solver/bem/integrals.h"

namespace sgbem {
namespace {

/// Element pairs are integrated by a series if the sum of their half lengths over their centres' distance is below
/// this. For smaller ratios the closed form loses digits to cancellation; for larger ones the series needs many terms.
constexpr double max_series_ratio = 0.3;
/// The series is truncated when the estimated size of its next (dimensionless) term is below this tolerance.
constexpr double series_tolerance = 1e-13;

Complex fast_log(Complex z) { return {0.5 * std::log(std::norm(z)), std::atan2(z.imag(), z.real())}; }

/// Returns the means of log z and z / conj(z), z = y - x, over distant elements, by series in d / z0, where z0 joins
/// the centres and d = z - z0. The odd moments of d vanish. With p and q the squares of the sum and the difference of
/// the half elements, the mean of d^2n is 2 h_n / ((2n + 1)(2n + 2)), where h_n = p^n + p^(n-1) q + ... + q^n. The mean
/// of conj(d) d^(2n-1) follows from the derivative of h_n.
PairMeans far_means(const Segment& x, const Segment& y, double ratio_squared) {
  const Complex z0 = y.centre - x.centre;
  const Complex scale = inverse(z0);
  const Complex sum = (x.half + y.half) * scale;
  const Complex difference = (x.half - y.half) * scale;
  const Complex p = sum * sum;
  const Complex q = difference * difference;
  const double dp = 2 * std::norm(sum);
  const double dq = 2 * std::norm(difference);
  Complex power = 1;
  Complex h = 1;
  Complex dh = 0;
  Complex log = fast_log(z0);
  Complex ratio = 1;
  double size = ratio_squared;
  for (int n = 1; size > series_tolerance; ++n, size *= ratio_squared) {
    const double k = 2.0 * n;
    const double weight = 2 / (k * (k + 1) * (k + 2));
    dh = dp * h + p * dh + (n * dq) * power;
    power *= q;
    h = p * h + power;
    log -= weight * h;
    ratio += weight * (k * h - dh);
  }
  return {log, std::conj(ratio) * z0 * std::conj(scale)};
}

/// Returns the kernel means in closed form: second differences, over the four pairs of end points, of z^2 (log z / 2 -
/// 3/4) and of conj(z) z (log z - 1), with z = y - x. The logarithm is of z over its central value, which never crosses
/// the branch cut, because z ranges over a parallelogram that does not contain 0 in its interior.
PairMeans near_means(const Segment& x, const Segment& y) {
  const Complex z0 = y.centre - x.centre;
  const Complex scale = inverse(z0);
  Complex squares = 0;
  Complex norms = 0;
  for (const double s : {-1.0, 1.0}) {
    for (const double t : {-1.0, 1.0}) {
      const Complex z = z0 + t * y.half - s * x.half;
      if (std::norm(z) == 0) continue;
      const Complex log = fast_log(z * scale);
      squares += s * t * z * z * (0.5 * log - 0.75);
      norms += s * t * std::norm(z) * (log - 1.0);
    }
  }
  const Complex factor = -inverse(x.half * y.half);
  const Complex log = 0.25 * factor * squares;
  const double overlap = 2 * (std::conj(x.half) * y.half).real();
  return {log + fast_log(z0), std::conj(factor * (0.25 * norms + overlap * log))};
}

}  // namespace

PairMeans pair_means(const Segment& x, const Segment& y) {
  const double radius_sum = x.radius + y.radius;
  const double ratio_squared = radius_sum * radius_sum / std::norm(y.centre - x.centre);
  return ratio_squared < max_series_ratio * max_series_ratio ? far_means(x, y, ratio_squared) : near_means(x, y);
}

PairMeans self_means(const Segment& x) { return {std::log(2 * x.radius) - 1.5, x.half * x.half / std::norm(x.half)}; }

}  // namespace sgbem
