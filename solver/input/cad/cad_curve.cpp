#include "solver/input/cad/cad_curve.h"

#include "solver/base/range.h"

namespace sgbem {
namespace {

/// Minimum number of segments on an arc or spline. With fewer, a circular arc could not be recognised from its points.
constexpr int min_segments = 4;
/// Minimum number of segments per knot span, since a spline's curvature may change at every knot.
constexpr double min_segments_per_span = 3;
constexpr int probes_per_span = 24;      ///< Sampling intervals per knot span, for measuring the turning angle.
constexpr int probes_per_ellipse = 720;  ///< Sampling intervals per elliptic arc, for measuring the turning angle.

/// Evaluates a spline by De Boor's algorithm in homogeneous coordinates.
Vec2 evaluate_spline(const CadCurve& curve, double t) {
  const auto& [degree, knots, weights] = *curve.basis;
  const auto first = knots.begin() + degree + 1;
  const auto last = knots.begin() + count(curve.points);
  // The final parameter belongs to the last knot span.
  const auto next = t < curve.to ? std::upper_bound(first, last, t) : std::lower_bound(first, last, curve.to);
  const int start = static_cast<int>(next - first);
  std::array<Vec2, max_spline_degree + 1> point;
  std::array<double, max_spline_degree + 1> weight{};
  for (int j = 0; j <= degree; ++j) {
    weight[j] = weights[start + j];
    point[j] = weight[j] * (curve.points[start + j] - curve.points[start]);
  }
  for (int level = 1; level <= degree; ++level) {
    for (int j = degree; j >= level; --j) {
      const double width = knots[start + j + degree + 1 - level] - knots[start + j];
      const double fraction = width > 0 ? (t - knots[start + j]) / width : 0;
      point[j] = lerp(point[j - 1], point[j], fraction);
      weight[j] = std::lerp(weight[j - 1], weight[j], fraction);
    }
  }
  return curve.points[start] + point[degree] / weight[degree];
}

bool is_circle(const CadCurve& curve) {
  const Vec2 a = curve.points[1] - curve.points[0];
  const Vec2 b = curve.points[2] - curve.points[0];
  return curve.kind == CadCurve::Kind::conic && std::min(norm(left(a) - b), norm(left(a) + b)) <= 1e-6 * norm(a);
}

std::vector<double> linspace(double first, double last, int steps) {
  std::vector<double> values(steps + 1);
  for (int k = 0; k <= steps; ++k) values[k] = std::lerp(first, last, 1.0 * k / steps);
  return values;
}

/// Returns increasing parameters from `low` to `high` that are dense enough to resolve the curve's curvature.
std::vector<double> probe_parameters(const CadCurve& curve, double low, double high) {
  if (curve.kind == CadCurve::Kind::conic) return linspace(low, high, probes_per_ellipse);
  const std::vector<double>& knots = curve.basis->knots;
  std::vector<double> values{low};
  while (values.back() < high) {
    const double end = std::min(high, *std::upper_bound(knots.begin(), knots.end() - 1, values.back()));
    const std::vector<double> span = linspace(values.back(), end, probes_per_span);
    values.insert(values.end(), span.begin() + 1, span.end());
  }
  return values;
}

/// Returns parameters that equidistribute the measure (turning angle + arc length / total length), with at most about
/// `max_angle` per segment. The length term keeps the segments uniform where the curve is nearly straight.
std::vector<double> sample_by_turning_angle(const CadCurve& curve, double low, double high, double max_angle) {
  const std::vector<double> probes = probe_parameters(curve, low, high);
  std::vector<Vec2> chords;
  double length = tiny;
  for (int k = 1; k < count(probes); ++k) {
    chords.push_back(curve.at(probes[k]) - curve.at(probes[k - 1]));
    length += norm(chords.back());
  }
  const double min_increment = curve.kind == CadCurve::Kind::spline ? min_segments_per_span / probes_per_span : 0;
  std::vector<double> measure{0};
  for (int k = 0; k < count(chords); ++k) {
    const int before = std::max(k - 1, 0);
    const int after = std::min(k + 1, count(chords) - 1);
    const double angle = std::abs(angle_between(chords[before], chords[after])) / (after - before);
    measure.push_back(measure.back() + std::max(min_increment, (angle + norm(chords[k]) / length) / max_angle));
  }
  if (!(measure.back() > 0)) return linspace(low, high, min_segments);
  std::vector<double> values =
      linspace(0, measure.back(), std::max(min_segments, static_cast<int>(std::ceil(measure.back()))));
  for (double& value : values) {
    const auto k = std::lower_bound(measure.begin() + 1, measure.end() - 1, value) - measure.begin();
    value = measure[k] > measure[k - 1]
                ? std::lerp(probes[k - 1], probes[k], (value - measure[k - 1]) / (measure[k] - measure[k - 1]))
                : probes[k];
  }
  values.front() = low;
  values.back() = high;
  return values;
}

}  // namespace

Vec2 CadCurve::at(double t) const {
  if (kind == Kind::line) return t == 1 ? points[1] : lerp(points[0], points[1], t);
  if (kind == Kind::spline) return evaluate_spline(*this, t);
  return points[0] + (std::cos(t) * (points[1] - points[0]) + std::sin(t) * (points[2] - points[0]));
}

double CadCurve::closest_parameter(Vec2 point, double first, double last) const {
  if (kind != Kind::line) return golden_section_argmin([&](double t) { return norm(at(t) - point); }, first, last);
  const Vec2 along = points[1] - points[0];
  return std::clamp(dot(point - points[0], along) / dot(along, along), std::min(first, last), std::max(first, last));
}

std::vector<double> CadCurve::samples(double first, double last, double max_angle) const {
  if (kind == Kind::line || first == last) return {first, last};
  if (is_circle(*this))
    return linspace(first, last,
                    std::max(min_segments, static_cast<int>(std::ceil(std::abs(last - first) / max_angle - 1e-6))));
  std::vector<double> values = sample_by_turning_angle(*this, std::min(first, last), std::max(first, last), max_angle);
  if (first > last) std::reverse(values.begin(), values.end());
  return values;
}

}  // namespace sgbem
