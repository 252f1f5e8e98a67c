#include "solver/model/meshing/geometry.h"

#include <utility>

namespace sgbem {
namespace {

/// A line or arc gets nodes at its ends if it spans this fraction of the body's size. Shorter ones may be accidental.
constexpr double min_run_length = 5e-3;
/// Adjacent segments of the input curve lie on one circle if their curvatures agree to this relative tolerance.
constexpr double curvature_tolerance = 1e-3;
/// The noise level of a fit, in multiples of `Mesh::rounding`. Smaller deviations from a line or circle are ignored.
constexpr double fit_noise = 16;
/// The closest-point search skips a curve segment if the cosine between its normal and the query normal exceeds this.
constexpr double max_normal_cosine = 0.01;

bool is_circular(const Mesh::Element& piece) {
  return std::abs(piece.tilts[0] - piece.tilts[1]) <= curvature_tolerance * std::abs(piece.tilts[0]);
}

}  // namespace

Geometry::Geometry(Mesh curves) : curves_(std::move(curves)) {
  for (const Mesh::Body& body : curves_.bodies) {
    Box box;
    for (int e = body.first_element; e < body.first_element + body.elements; ++e) {
      for (const double xi : {0.0, 1.0}) box.add(curves_.on_chord(e, xi));
    }
    sizes_.push_back(box.diagonal());
  }
  for (int first = 0; first < count(curves_.elements); first += contours_.back().pieces) add_contour(first);
}

void Geometry::add_contour(int first) {
  Contour contour{.body = curves_.elements[first].body, .first = first, .starts = {0}};
  int piece = first;
  do {
    contour.starts.push_back(contour.starts.back() + curves_.arc_length(piece));
    piece = curves_.neighbour(piece, 1);
  } while (piece > first);
  contour.pieces = count(contour.starts) - 1;
  contour.closed = piece == first;
  find_breakpoints(contour);
  contours_.push_back(std::move(contour));
}

void Geometry::find_breakpoints(Contour& contour) const {
  const auto piece = [&](int k) -> const Mesh::Element& {
    return curves_.elements[contour.first + (k + contour.pieces) % contour.pieces];
  };
  const auto is_fixed = [&](int k) {
    return curves_.nodes[piece(k).nodes[0]].corner || !piece(k - 1).has_tags_of(piece(k));
  };
  std::vector<int> runs;  // the first input segment of each straight line, circular arc or other part of the curve
  for (int k = 0; k < contour.pieces; ++k) {
    const double jump = std::abs(piece(k).curvature - piece(k - 1).curvature);
    const bool continues = is_circular(piece(k)) && is_circular(piece(k - 1)) &&
                           jump <= curvature_tolerance * std::abs(piece(k).curvature);
    if (is_fixed(k) || !continues) runs.push_back(k);
  }
  const auto is_long = [&](int run) {
    const double end =
        run + 1 < count(runs) ? contour.starts[runs[run + 1]] : contour.length() + contour.starts[runs[0]];
    const bool is_line_or_arc =
        piece(runs[run]).curvature == 0 || runs[(run + 1) % count(runs)] != (runs[run] + 1) % contour.pieces;
    return is_line_or_arc && end - contour.starts[runs[run]] >= min_run_length * sizes_[contour.body];
  };
  for (int run = 0; run < count(runs); ++run) {
    if (is_fixed(runs[run]) || is_long(run) || is_long((run + count(runs) - 1) % count(runs)))
      contour.breakpoints.push_back(contour.starts[runs[run]]);
  }
  if (!contour.closed) contour.breakpoints.push_back(contour.length());
}

Geometry::LocalPoint Geometry::locate(CurvePoint point) const {
  const Contour& contour = contours_[point.contour];
  const double s = contour.wrapped(point.s);
  const auto next = std::upper_bound(contour.starts.begin() + 1, contour.starts.end() - 1, s);
  return {contour.first + static_cast<int>(next - contour.starts.begin()) - 1, (s - next[-1]) / (next[0] - next[-1])};
}

Vec2 Geometry::place(CurvePoint point) const {
  const auto [piece, xi] = locate(point);
  return curves_.on_arc(piece, xi);
}

Vec2 Geometry::normal(CurvePoint point) const {
  const auto [piece, xi] = locate(point);
  return curves_.arc_normal(piece, xi);
}

Geometry::Side Geometry::side(CurvePoint point) const { return Side::of(curves_.elements[locate(point).piece]); }

/// Within one input segment, the element's tangent-chord angles a + d and a - d follow from the tangent's turning
/// angle. Across several segments, whose tangents may be spoilt by round-off, they follow from two interior points: at
/// the local coordinate xi, the chords from the start and to the end differ in direction by a + d (1 - 2 xi).
Geometry::Fit Geometry::fit(int contour, double from, double to) const {
  const LocalPoint first = locate({contour, from});
  const Mesh::Element& piece = curves_.elements[first.piece];
  const double fraction = (to - from) / curves_.arc_length(first.piece);
  if (first.xi + fraction <= 1 + 1e-9) {
    if (piece.tilts[0] == piece.tilts[1]) return {{fraction * piece.tilts[0], fraction * piece.tilts[0]}};
    const double a =
        angle_between(curves_.arc_normal(first.piece, first.xi), curves_.arc_normal(first.piece, first.xi + fraction)) /
        2;
    const double d = fraction * fraction * (piece.tilts[0] - piece.tilts[1]) / 2;
    return {{a + d, a - d}};
  }
  const Vec2 start = place({contour, from});
  const Vec2 end = place({contour, to});
  const auto angle_at = [&](double xi) {
    const Vec2 inner = place({contour, std::lerp(from, to, xi)});
    return angle_between(inner - start, end - inner);
  };
  const double noise = fit_noise * curves_.rounding / (to - from);
  const auto above_noise = [&](double angle) { return std::abs(angle) > noise + 1e-11 ? angle : 0; };
  const double a = above_noise((angle_at(1.0 / 3) + angle_at(2.0 / 3)) / 2);
  const double d = above_noise(1.5 * (angle_at(1.0 / 3) - angle_at(2.0 / 3)));
  Fit found{{a + d, a - d}};
  if (std::abs(a) + std::abs(d) > 1) return {found.tilts, 0, pi};
  const Span span(start, end, found.tilts);
  double s = from + (1 - first.xi) * curves_.arc_length(first.piece);
  double last_s = from;
  double last_height = 0;
  for (int e = curves_.neighbour(first.piece, 1); e >= 0 && s < to - 1e-9 * (to - from); e = curves_.neighbour(e, 1)) {
    const Mesh::Node& point = curves_.nodes[curves_.elements[e].nodes[0]];
    const double xi = std::clamp(span.foot(point.place), 0.0, 1.0);
    found.deviation = std::max(found.deviation, norm(point.place - span.at(xi)) - fit_noise * curves_.rounding);
    found.normal_error = std::max(found.normal_error, norm(point.normal - span.normal(xi)));
    const double height = dot(point.place - span.at(xi), span.normal(xi));
    const double rise = std::abs(height - std::exchange(last_height, height)) - fit_noise * curves_.rounding;
    if (rise > 0) found.slope = std::max(found.slope, rise / (s - last_s));
    last_s = s;
    const std::vector<double>& starts = contours_[contour].starts;
    s += starts[e - contours_[contour].first + 1] - starts[e - contours_[contour].first];
  }
  return found;
}

const Geometry::Index& Geometry::index_of(Side side) const {
  if (const auto found = indices_.find(side); found != indices_.end()) return found->second;
  std::vector<int> pieces = index_range(curves_.bodies[side.body].elements, curves_.bodies[side.body].first_element);
  std::erase_if(pieces, [&](int e) { return Side::of(curves_.elements[e]) != side; });
  std::vector<Box> boxes(pieces.size());
  for (int k = 0; k < count(pieces); ++k) boxes[k] = span_of(curves_, pieces[k]).bounds();
  return indices_.emplace(side, Index{std::move(pieces), BoxTree(boxes)}).first->second;
}

std::optional<Geometry::Nearest> Geometry::nearest(Vec2 place, Vec2 normal, Side side, double reach) const {
  const Index& index = index_of(side);
  std::optional<LocalPoint> best;
  index.tree.search(place, reach, [&](int item) {
    const int piece = index.pieces[item];
    if (dot(curves_.elements[piece].normal, normal) > max_normal_cosine) return;
    const Span span = span_of(curves_, piece);
    const double xi = std::clamp(span.foot(place), 0.0, 1.0);
    if (!(norm(place - span.at(xi)) <= reach)) return;
    reach = norm(place - span.at(xi));
    best = {piece, xi};
  });
  if (!best) return std::nullopt;
  const auto [piece, xi] = *best;
  const auto contour = std::ranges::upper_bound(contours_, piece, {}, &Contour::first) - 1;
  const double s = std::lerp(contour->starts[piece - contour->first], contour->starts[piece - contour->first + 1], xi);
  const bool behind = xi > 0 && xi < 1 && dot(place - curves_.on_arc(piece, xi), curves_.arc_normal(piece, xi)) < 0;
  return Nearest{{static_cast<int>(contour - contours_.begin()), contour->wrapped(s)}, behind ? -reach : reach};
}

}  // namespace sgbem
