#include "solver/input/cad/cad_curve.h"

#include "solver/base/range.h"
#include "solver/geometry/outline/polygon.h"

namespace sgbem {
namespace {

/// A spline piece is straight if its control points deviate from its chord by at most this fraction of the chord.
constexpr double straightness_tolerance = 1e-9;
/// A spline has no kink at a repeated knot if the control polygon's turning angle there is below this, in radians.
constexpr double kink_tolerance = 1e-7;
/// Gauss-Seidel sweeps for the interpolation. Each at least halves the error, so this number reaches round-off.
constexpr int gauss_seidel_sweeps = 60;

bool is_straight(Polygon points) {
  const double tolerance = straightness_tolerance * norm(points.back() - points.front());
  return std::all_of(points.begin(), points.end(),
                     [&](Vec2 p) { return distance_to_segment(p, points.front(), points.back()) <= tolerance; });
}

/// Returns the piece of a spline that is defined by the control points from `first` to `last`.
CadCurve spline_piece(const std::vector<Vec2>& points, const CadCurve::Basis& whole, int first, int last) {
  const CadCurve::Basis basis{whole.degree,
                              {whole.knots.begin() + first, whole.knots.begin() + last + whole.degree + 2},
                              {whole.weights.begin() + first, whole.weights.begin() + last + 1}};
  const CadCurve piece{CadCurve::Kind::spline,
                       {points.begin() + first, points.begin() + last + 1},
                       whole.knots[first + whole.degree],
                       whole.knots[last + 1],
                       std::make_shared<const CadCurve::Basis>(basis)};
  return is_straight(piece.points) ? CadCurve{.points = {piece.at(piece.from), piece.at(piece.to)}} : piece;
}

}  // namespace

// At a knot of multiplicity `degree`, the curve passes through a control point, the only one that both sides share.
std::vector<CadCurve> split_spline(const std::vector<Vec2>& points, const CadCurve::Basis& basis) {
  const int degree = basis.degree;
  const auto splits_at = [&](int i) {
    if (basis.knots[i + 1] != basis.knots[i + degree]) return false;
    const Vec2 before = points[i] - points[i - 1];
    const Vec2 after = points[i + 1] - points[i];
    const bool smooth = dot(before, after) > 0 && std::abs(angle_between(before, after)) < kink_tolerance;
    return !smooth || is_straight({&points[i - degree], points.data() + i + 1}) ||
           is_straight({&points[i], points.data() + i + degree + 1});
  };
  std::vector<CadCurve> curves;
  const int last = count(points) - 1;
  for (int first = 0, i = degree; i <= last; ++i) {
    if (i < last && (i + degree > last || !splits_at(i))) continue;
    if (basis.knots[first + degree] < basis.knots[i + 1]) curves.push_back(spline_piece(points, basis, first, i));
    first = i;
  }
  return curves;
}

// With the derivatives m at the points, the chord lengths h and the unit chords d, the curvature is continuous if
//     h[i] m[i - 1] + 2 (h[i - 1] + h[i]) m[i] + h[i - 1] m[i + 1] = 3 (h[i] d[i - 1] + h[i - 1] d[i]).
std::vector<CadCurve> interpolating_spline(std::vector<Vec2> points, bool closed,
                                           std::array<std::optional<Vec2>, 2> directions) {
  points.erase(std::unique(points.begin(), points.end(), [](Vec2 a, Vec2 b) { return norm(b - a) == 0; }),
               points.end());
  if (closed && points.size() > 1 &&
      norm(points.front() - points.back()) > straightness_tolerance * bounds(points).diagonal())
    points.push_back(points.front());
  const int n = count(points) - 1;
  if (n < 1) return {};
  const auto h = [&](int i) { return norm(points[i + 1] - points[i]); };
  const auto d = [&](int i) { return unit(points[i + 1] - points[i]); };
  std::vector<Vec2> m(n + 1);
  const auto inner_derivative = [&](int before, int after) {
    return (3 * (h(after) * d(before) + h(before) * d(after)) - h(after) * m[before] - h(before) * m[after + 1]) /
           (2 * (h(before) + h(after)));
  };
  for (int sweep = 0; sweep < gauss_seidel_sweeps; ++sweep) {
    m[0] = closed ? inner_derivative(n - 1, 0) : directions[0].value_or((3 * d(0) - m[1]) / 2);
    for (int i = 1; i < n; ++i) m[i] = inner_derivative(i - 1, i);
    m[n] = closed ? m[0] : directions[1].value_or((3 * d(n - 1) - m[n - 1]) / 2);
  }
  std::vector<Vec2> controls{points[0]};
  CadCurve::Basis basis{3, {0, 0, 0, 0}, std::vector<double>(2 * n + 2, 1)};
  for (int i = 0; i < n; ++i) {
    controls.insert(controls.end(), {points[i] + h(i) / 3 * m[i], points[i + 1] - h(i) / 3 * m[i + 1]});
    basis.knots.insert(basis.knots.end(), i + 1 < n ? 2 : 4, basis.knots.back() + h(i));
  }
  controls.push_back(points[n]);
  return split_spline(controls, basis);
}

}  // namespace sgbem
