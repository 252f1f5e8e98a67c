#include "solver/input/cad/stroke.h"

#include <array>

#include "solver/base/range.h"

namespace sgbem {
namespace {

/// A curve has at least this many segments, which is what it takes to know it for a circle.
constexpr int fewest_segments = 4;

/// A spline may change its curvature at each knot, so each span between knots gets this many segments at least.
constexpr double segments_per_span = 3;

/// A span of a spline, or an ellipse, is looked at in so many places to see how it turns.
constexpr int looks_per_span = 24;
constexpr int looks_per_ellipse = 720;

/// De Boor's algorithm, on the weighted points.
Vec2 on_spline(const Stroke& stroke, double t) {
  const auto& [degree, knots, weights] = *stroke.basis;
  const auto first = knots.begin() + degree + 1;
  const auto last = knots.begin() + count(stroke.points);
  // The end belongs to the span before it.
  const auto next = t < stroke.to ? std::upper_bound(first, last, t) : std::lower_bound(first, last, stroke.to);
  const int start = static_cast<int>(next - first);
  std::array<Vec2, highest_degree + 1> point;
  std::array<double, highest_degree + 1> weight{};
  for (int j = 0; j <= degree; ++j) {
    weight[j] = weights[start + j];
    point[j] = weight[j] * (stroke.points[start + j] - stroke.points[start]);
  }
  for (int level = 1; level <= degree; ++level) {
    for (int j = degree; j >= level; --j) {
      const double width = knots[start + j + degree + 1 - level] - knots[start + j];
      const double fraction = width > 0 ? (t - knots[start + j]) / width : 0;
      point[j] = lerp(point[j - 1], point[j], fraction);
      weight[j] = std::lerp(weight[j - 1], weight[j], fraction);
    }
  }
  return stroke.points[start] + point[degree] / weight[degree];
}

bool is_circle(const Stroke& stroke) {
  const Vec2 a = stroke.points[1] - stroke.points[0];
  const Vec2 b = stroke.points[2] - stroke.points[0];
  return stroke.kind == Stroke::Kind::conic && std::min(norm(left(a) - b), norm(left(a) + b)) <= 1e-6 * norm(a);
}

std::vector<double> even_steps(double first, double last, int steps) {
  std::vector<double> values(steps + 1);
  for (int k = 0; k <= steps; ++k) values[k] = std::lerp(first, last, 1.0 * k / steps);
  return values;
}

/// Rising values of t that show all of a curve's turns.
std::vector<double> close_looks(const Stroke& stroke, double low, double high) {
  if (stroke.kind == Stroke::Kind::conic) return even_steps(low, high, looks_per_ellipse);
  const std::vector<double>& knots = stroke.basis->knots;
  std::vector<double> values{low};
  while (values.back() < high) {
    const double end = std::min(high, *std::upper_bound(knots.begin(), knots.end() - 1, values.back()));
    const std::vector<double> span = even_steps(values.back(), end, looks_per_span);
    values.insert(values.end(), span.begin() + 1, span.end());
  }
  return values;
}

/// Each segment takes the same share of the curve's turn plus a turn of one radian over its length. The length keeps
/// the segments alike where the curve is flat.
std::vector<double> by_turn(const Stroke& stroke, double low, double high, double turn) {
  const std::vector<double> looks = close_looks(stroke, low, high);
  std::vector<Vec2> chords;
  double length = std::numeric_limits<double>::min();
  for (int k = 1; k < count(looks); ++k) {
    chords.push_back(stroke.at(looks[k]) - stroke.at(looks[k - 1]));
    length += norm(chords.back());
  }
  const double least = stroke.kind == Stroke::Kind::spline ? segments_per_span / looks_per_span : 0;
  std::vector<double> sums{0};
  for (int k = 0; k < count(chords); ++k) {
    const int before = std::max(k - 1, 0);
    const int after = std::min(k + 1, count(chords) - 1);
    const double bend = std::abs(angle_between(chords[before], chords[after])) / (after - before);
    sums.push_back(sums.back() + std::max(least, (bend + norm(chords[k]) / length) / turn));
  }
  if (!(sums.back() > 0)) return even_steps(low, high, fewest_segments);
  std::vector<double> values =
      even_steps(0, sums.back(), std::max(fewest_segments, static_cast<int>(std::ceil(sums.back()))));
  for (double& value : values) {
    const auto k = std::lower_bound(sums.begin() + 1, sums.end() - 1, value) - sums.begin();
    value = sums[k] > sums[k - 1] ? std::lerp(looks[k - 1], looks[k], (value - sums[k - 1]) / (sums[k] - sums[k - 1]))
                                  : looks[k];
  }
  values.front() = low;
  values.back() = high;
  return values;
}

}  // namespace

Vec2 Stroke::at(double t) const {
  if (kind == Kind::line) return t == 1 ? points[1] : lerp(points[0], points[1], t);
  if (kind == Kind::spline) return on_spline(*this, t);
  return points[0] + (std::cos(t) * (points[1] - points[0]) + std::sin(t) * (points[2] - points[0]));
}

double Stroke::foot(Vec2 point, double first, double last) const {
  if (kind != Kind::line) return least_at([&](double t) { return norm(at(t) - point); }, first, last);
  const Vec2 along = points[1] - points[0];
  return std::clamp(dot(point - points[0], along) / dot(along, along), std::min(first, last), std::max(first, last));
}

std::vector<double> Stroke::samples(double first, double last, double turn) const {
  if (kind == Kind::line || first == last) return {first, last};
  if (is_circle(*this))
    return even_steps(first, last,
                      std::max(fewest_segments, static_cast<int>(std::ceil(std::abs(last - first) / turn - 1e-6))));
  std::vector<double> values = by_turn(*this, std::min(first, last), std::max(first, last), turn);
  if (first > last) std::reverse(values.begin(), values.end());
  return values;
}

}  // namespace sgbem
