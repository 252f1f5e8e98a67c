#include "solver/input/cad/parts.h"

#include <map>
#include <set>

#include "solver/base/error.h"
#include "solver/geometry/outline/topology.h"
#include "solver/input/cad/regions.h"

namespace sgbem {
namespace {

using Subcurve = CurveGraph::Subcurve;
using Polyline = Parts::Polyline;

/// A junction is smooth if the tangent jumps by less than this angle, in radians (half a degree). The arcs that
/// approximate a gear's flank seldom meet more accurately.
constexpr double max_smooth_kink = 0.0089;
/// Number of segments on a line that joins a curve smoothly. With fewer, it could not be recognised as straight.
constexpr int line_segments = 3;
/// Two y coordinates tie in the ordering of parts if they agree within this multiple of the point-merging distance.
constexpr double tie_tolerance_factor = 10;

/// A piece of one curve in a part's outline.
struct OutlinePiece {
  Subcurve subcurve;
  int start = 0;  ///< the index of its first vertex
  std::vector<int> other_layers;
};

class PartBuilder {
 public:
  PartBuilder(const std::vector<CadCurve>& curves, double gap, const std::vector<Vec2>& fill_points)
      : curves_(curves),
        graph_(join_curves(curves, gap)),
        cycles_(trace_cycles(curves, graph_)),
        regions_(find_regions(graph_, cycles_, fill_points)) {}

  Parts run() const {
    Parts found{.unused_fill_points = regions_.unused_fill_points,
                .closed_gaps = graph_.closed_gaps,
                .widest_gap = graph_.widest_gap};
    std::map<int, std::vector<int>> boundaries;
    for (int c = 0; c < count(cycles_); ++c) {
      if (!regions_.is_part(regions_.of_cycle[c])) continue;
      std::vector<int>& cycles = boundaries[regions_.of_cycle[c]];
      cycles.insert(cycles_[c].area > 0 ? cycles.begin() : cycles.end(), c);
    }
    for (const auto& [y, x, region] : sorted_regions(boundaries)) add_part(boundaries[region], found);
    for (int e = 0; e < count(graph_.edges); ++e) {
      if (regions_.is_part(regions_.of_half_edge[2 * e]) || regions_.is_part(regions_.of_half_edge[2 * e + 1]))
        continue;
      const auto [s, from, to] = graph_.edges[e].subcurves[0];
      Polyline& unused = found.unused_curves.emplace_back(Polyline{s});
      for (const double t : curves_[s].samples(from, to, segment_angle)) unused.points.push_back(curves_[s].at(t));
    }
    for (const int vertex : graph_.loose_ends()) found.loose_ends.push_back(graph_.vertices[vertex]);
    return found;
  }

 private:
  Vec2 lowest_point(const Cycle& cycle) const {
    Vec2 lowest{infinity, infinity};
    for (const int half : cycle.half_edges) {
      const Subcurve subcurve = subcurve_of(graph_, half);
      const CadCurve& curve = curves_[subcurve.curve];
      const auto height = [&](double t) { return curve.at(t).y; };
      const std::vector<double> t = curve.samples(subcurve.from, subcurve.to, segment_angle);
      const auto best = std::ranges::min_element(t, {}, height);
      const double between =
          golden_section_argmin(height, best == t.begin() ? *best : best[-1], best + 1 == t.end() ? *best : best[1]);
      for (const Vec2 point : {curve.at(subcurve.from), curve.at(between)}) {
        const bool tie = std::abs(point.y - lowest.y) <= tie_tolerance_factor * graph_.merge_tolerance;
        if (tie ? point.x < lowest.x : point.y < lowest.y) lowest = point;
      }
    }
    return lowest;
  }

  /// Returns the y and x of each region's lowest point, and the region, in the order of the parts.
  std::vector<std::tuple<double, double, int>> sorted_regions(const std::map<int, std::vector<int>>& boundaries) const {
    std::vector<std::tuple<double, double, int>> keys;
    for (const auto& [region, cycles] : boundaries) {
      const Vec2 lowest = lowest_point(cycles_[region]);
      keys.emplace_back(lowest.y, lowest.x, region);
    }
    std::sort(keys.begin(), keys.end());
    for (int k = 1; k < count(keys); ++k) {
      if (std::get<0>(keys[k]) - std::get<0>(keys[k - 1]) <= tie_tolerance_factor * graph_.merge_tolerance)
        std::get<0>(keys[k]) = std::get<0>(keys[k - 1]);
    }
    std::sort(keys.begin(), keys.end());
    return keys;
  }

  void add_part(const std::vector<int>& boundaries, Parts& found) const {
    const Coverage coverage = coverage_of(boundaries);
    Parts::Part part;
    BodyOutline body;
    for (const int c : boundaries) {
      part.loops.push_back(discretise(pieces_of(cycles_[c], coverage)));
      Loop& loop = body.loops.emplace_back();
      for (const Polyline& polyline : part.loops.back())
        loop.points.insert(loop.points.end(), polyline.points.begin(), polyline.points.end() - 1);
      loop.edges.resize(loop.points.size());
    }
    try {
      check_body(body, graph_.merge_tolerance / 100);
      found.parts.push_back(std::move(part));
    } catch (const Error& error) {
      const std::string message = error.what();
      auto& invalid = found.invalid_parts.emplace_back(Parts::InvalidPart{message.substr(0, message.find(". ") + 1)});
      for (const auto& loop : part.loops) invalid.polylines.insert(invalid.polylines.end(), loop.begin(), loop.end());
    }
  }

  /// A measure of the length of a part's outline that is drawn on each layer, and by each entity.
  struct Coverage {
    std::map<int, double> layers;
    std::map<int, double> entities;
  };

  Coverage coverage_of(const std::vector<int>& boundaries) const {
    Coverage coverage;
    for (const int c : boundaries) {
      for (const int half : cycles_[c].half_edges) {
        const auto [s, from, to] = subcurve_of(graph_, half);
        const double length = norm(curves_[s].at(std::midpoint(from, to)) - curves_[s].at(from));
        for (const Subcurve& subcurve : graph_.edges[half / 2].subcurves) {
          coverage.layers[curves_[subcurve.curve].layer] += length;
          coverage.entities[curves_[subcurve.curve].entity] += length;
        }
      }
    }
    return coverage;
  }

  /// Chooses among an edge's coincident curves the one whose layer, and then entity, covers most of the part's outline.
  /// The layers of the others are recorded, unless the edge is shared with another part, to which those curves belong.
  OutlinePiece piece_on(int half, const Coverage& coverage) const {
    const std::vector<Subcurve>& subcurves = graph_.edges[half / 2].subcurves;
    const auto rank = [&](const Subcurve& subcurve) {
      return std::pair(coverage.layers.at(curves_[subcurve.curve].layer),
                       coverage.entities.at(curves_[subcurve.curve].entity));
    };
    const auto best = std::ranges::max_element(subcurves, {}, rank);
    std::set<int> layers;
    if (!regions_.is_part(regions_.of_half_edge[twin_of(half)])) {
      for (const Subcurve& subcurve : subcurves) layers.insert(curves_[subcurve.curve].layer);
      layers.erase(curves_[best->curve].layer);
    }
    return {subcurve_of(graph_, half, static_cast<int>(best - subcurves.begin())),
            start_of(graph_, half),
            {layers.begin(), layers.end()}};
  }

  /// Returns a closed outline's subcurves, merging consecutive ones of a curve that only another part's vertex split.
  std::vector<OutlinePiece> pieces_of(const Cycle& cycle, const Coverage& coverage) const {
    const auto continues = [](const OutlinePiece& a, const OutlinePiece& b) {
      return a.subcurve.curve == b.subcurve.curve && a.subcurve.to == b.subcurve.from &&
             a.other_layers == b.other_layers;
    };
    std::vector<OutlinePiece> pieces;
    for (const int half : cycle.half_edges) {
      OutlinePiece piece = piece_on(half, coverage);
      if (!pieces.empty() && continues(pieces.back(), piece)) {
        pieces.back().subcurve.to = piece.subcurve.to;
      } else {
        pieces.push_back(std::move(piece));
      }
    }
    if (pieces.size() > 1 && continues(pieces.back(), pieces.front())) {
      pieces.back().subcurve.to = pieces.front().subcurve.to;
      pieces.erase(pieces.begin());
    }
    return pieces;
  }

  bool is_line(const OutlinePiece& piece) const { return curves_[piece.subcurve.curve].kind == CadCurve::Kind::line; }

  /// Returns 1 at a corner, -1 if smooth. Two lines may approximate a curve, so get 0: the CornerAngle setting decides.
  std::int8_t corner_between(const OutlinePiece& before, const OutlinePiece& after) const {
    if (is_line(before) && is_line(after)) return 0;
    const auto tangent_at = [&](int s, double t, double other_end) {
      return curves_[s].at(std::lerp(t, other_end, 1e-5)) - curves_[s].at(t);
    };
    const double kink = angle_between(-tangent_at(before.subcurve.curve, before.subcurve.to, before.subcurve.from),
                                      tangent_at(after.subcurve.curve, after.subcurve.from, after.subcurve.to));
    return std::abs(kink) < max_smooth_kink ? -1 : 1;
  }

  /// Discretises a loop. A curve's offsets from its two vertices are interpolated linearly along it, so that closing a
  /// gap leaves no kink.
  std::vector<Polyline> discretise(const std::vector<OutlinePiece>& pieces) const {
    std::vector<Polyline> polylines;
    for (int k = 0; k < count(pieces); ++k) {
      const OutlinePiece& piece = pieces[k];
      const OutlinePiece& next = pieces[(k + 1) % count(pieces)];
      const auto [s, from, to] = piece.subcurve;
      Polyline polyline{
          s, {}, corner_between(pieces[(k + count(pieces) - 1) % count(pieces)], piece), piece.other_layers};
      std::vector<double> t = curves_[s].samples(from, to, segment_angle);
      if (is_line(piece) && (polyline.corner < 0 || corner_between(piece, next) < 0)) {
        for (int i = 1; i < line_segments; ++i) t.insert(t.end() - 1, std::lerp(from, to, 1.0 * i / line_segments));
      }
      const std::array ends{graph_.vertices[piece.start], graph_.vertices[next.start]};
      const std::array offsets{ends[0] - curves_[s].at(from), ends[1] - curves_[s].at(to)};
      for (int i = 0; i < count(t); ++i)
        polyline.points.push_back(curves_[s].at(t[i]) + lerp(offsets[0], offsets[1], i / (count(t) - 1.0)));
      polyline.points.front() = ends[0];
      polyline.points.back() = ends[1];
      polylines.push_back(std::move(polyline));
    }
    return polylines;
  }

  const std::vector<CadCurve>& curves_;
  const CurveGraph graph_;
  const std::vector<Cycle> cycles_;
  const Regions regions_;
};

}  // namespace

Parts find_parts(const std::vector<CadCurve>& curves, double gap, const std::vector<Vec2>& fill_points) {
  return PartBuilder(curves, gap, fill_points).run();
}

}  // namespace sgbem
