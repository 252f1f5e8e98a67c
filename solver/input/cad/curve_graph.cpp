#include "solver/input/cad/curve_graph.h"

#include <map>
#include <set>

#include "solver/base/error.h"
#include "solver/base/limits.h"
#include "solver/geometry/box_tree.h"
#include "solver/geometry/outline/polygon.h"
#include "solver/geometry/outline/topology.h"

namespace sgbem {
namespace {

/// Distance below which points coincide, relative to the drawing's diagonal. Clean drawings have smaller gaps.
constexpr double relative_merge_tolerance = 3e-7;
/// Default for the widest gap to close, relative to the drawing's diagonal. Files with four decimals need this much. It
/// applies only to loose ends, so that it closes no intended clearance.
constexpr double default_relative_gap = 1e-4;
constexpr double piece_angle = 0.3;            ///< Turning angle, in radians, of the curve pieces in the search tree.
constexpr double max_relative_sagitta = 0.15;  ///< Upper bound on sagitta / chord for a piece in the search tree.
/// Two edges enclose a sliver if they leave a vertex at less than this angle to each other, in radians.
constexpr double sliver_angle = 1e-3;
/// Maximum passes that detach outlines from curves they meet almost tangentially. Each may cause a new case nearby.
constexpr int max_sliver_passes = 16;
constexpr double max_search_steps = 1e9;  ///< The work budget, in steps of about one box or segment test.
constexpr double projection_steps = 500;  ///< The work of one closest-point projection onto a curve, in steps.

using Subcurve = CurveGraph::Subcurve;

/// The closest point of a curve to a given point.
struct CurveProjection {
  double t = 0;
  double distance = infinity;
};

class CurveGraphBuilder {
 public:
  CurveGraphBuilder(const std::vector<CadCurve>& curves, double gap) : curves_(curves) {
    Box extent;
    std::vector<Box> boxes;
    for (int s = 0; s < count(curves); ++s) add_pieces(s, boxes, extent);
    const double rounding = std::numeric_limits<double>::epsilon() * std::max(norm(extent.low), norm(extent.high));
    gap_ = gap > 0 ? gap : default_relative_gap * extent.diagonal();
    graph_.merge_tolerance = std::min(gap_, relative_merge_tolerance * extent.diagonal()) + 16 * rounding;
    tree_.emplace(boxes);
    join_ends();
  }

  CurveGraph run() {
    build_edges();
    if (close_gaps()) build_edges();
    for (int pass = 0; pass < max_sliver_passes && separate_slivers(); ++pass) build_edges();
    return std::move(graph_);
  }

 private:
  void add_pieces(int s, std::vector<Box>& boxes, Box& extent) {
    const CadCurve& curve = curves_[s];
    const std::vector<double> t = curve.samples(curve.from, curve.to, piece_angle);
    require_element_count(count(pieces_) + count(t), max_input_points);
    double& length = lengths_.emplace_back(0);
    for (int k = 1; k < count(t); ++k) {
      const std::array ends{curve.at(t[k - 1]), curve.at(t[k])};
      const double sagitta = curve.kind == CadCurve::Kind::line ? 0 : max_relative_sagitta * norm(ends[1] - ends[0]);
      length += norm(ends[1] - ends[0]);
      pieces_.push_back({s, t[k - 1], t[k]});
      boxes.push_back(segment_box(ends[0], ends[1], sagitta));
      for (const Vec2 end : ends) extent.add(end);
    }
  }

  Vec2 end_of(int curve, int end) const {
    return curves_[curve].at(end == 0 ? curves_[curve].from : curves_[curve].to);
  }

  /// Merges coincident curve ends into vertices. Each takes the index and position of its least movable end.
  void join_ends() {
    for (int end = 0; end < 2 * count(curves_); ++end) graph_.vertices.push_back(end_of(end / 2, end % 2));
    vertex_of_.resize(graph_.vertices.size());
    std::iota(vertex_of_.begin(), vertex_of_.end(), 0);
    split_radius_.assign(vertex_of_.size(), graph_.merge_tolerance);
    for (const std::vector<int>& cluster : coincident_points(graph_.vertices, graph_.merge_tolerance)) {
      const int root = std::ranges::min(cluster, {}, [&](int end) { return rank(end); });
      for (const int end : cluster) vertex_of_[end] = root;
    }
  }

  /// Ranks curve ends: immovable ones, then those of arcs and splines, then of lines, since a moved line stays a line.
  std::tuple<bool, bool, int> rank(int end) const {
    const CadCurve& curve = curves_[end / 2];
    return {!curve.fixed_ends, curve.kind == CadCurve::Kind::line, end};
  }

  /// Returns the projections of `point` onto the curves within the distance `radius`, by curve index.
  std::map<int, CurveProjection> projections_near(Vec2 point, double radius) {
    std::map<int, CurveProjection> projections;
    tree_->search(point, radius, [&](int item) {
      const auto [s, from, to] = pieces_[item];
      if (lengths_[s] <= graph_.merge_tolerance) return;
      budget_.spend(curves_[s].kind == CadCurve::Kind::line ? projection_steps / 25 : projection_steps);
      const double t = curves_[s].closest_parameter(point, from, to);
      const double distance = norm(curves_[s].at(t) - point);
      if (distance <= radius && distance < projections[s].distance) projections[s] = {t, distance};
    });
    return projections;
  }

  /// Rebuilds all edges from the current vertices, splitting each curve at the vertices that lie on it.
  void build_edges() {
    std::vector<std::vector<std::pair<double, int>>> split_points(curves_.size());
    splits_.clear();
    for (int v = 0; v < count(vertex_of_); ++v) {
      if (vertex_of_[v] != v) continue;
      for (const auto& [s, projection] : projections_near(graph_.vertices[v], split_radius_[v])) {
        if (vertex_of_[2 * s] == v || vertex_of_[2 * s + 1] == v || forbidden_splits_.contains({v, s})) continue;
        split_points[s].emplace_back(projection.t, v);
        splits_.insert({v, s});
        graph_.vertices[v] = curves_[s].at(projection.t);
      }
    }
    graph_.edges.clear();
    edges_between_.clear();
    for (int s = 0; s < count(curves_); ++s) {
      std::vector<std::pair<double, int>>& splits = split_points[s];
      const bool degenerate = vertex_of_[2 * s] == vertex_of_[2 * s + 1] &&
                              lengths_[s] <= 4 * std::max(graph_.merge_tolerance, graph_.widest_gap);
      if (degenerate || lengths_[s] <= graph_.merge_tolerance) continue;
      std::sort(splits.begin(), splits.end());
      splits.insert(splits.begin(), {curves_[s].from, vertex_of_[2 * s]});
      splits.emplace_back(curves_[s].to, vertex_of_[2 * s + 1]);
      for (int k = 1; k < count(splits); ++k)
        add_edge({splits[k - 1].second, splits[k].second}, {s, splits[k - 1].first, splits[k].first});
    }
  }

  void add_edge(std::array<int, 2> vertices, Subcurve subcurve) {
    if (vertices[0] > vertices[1]) {
      std::swap(vertices[0], vertices[1]);
      std::swap(subcurve.from, subcurve.to);
    }
    std::vector<int>& parallel_edges = edges_between_[vertices];
    for (const int e : parallel_edges) {
      CurveGraph::Edge& edge = graph_.edges[e];
      const std::optional<bool> forward = orientation_on_edge(subcurve, edge);
      if (!forward) continue;
      if (!*forward) std::swap(subcurve.from, subcurve.to);
      return edge.subcurves.push_back(subcurve);
    }
    parallel_edges.push_back(count(graph_.edges));
    graph_.edges.push_back({vertices, {subcurve}});
  }

  double endpoint_error(const Subcurve& subcurve, const CurveGraph::Edge& edge) const {
    const CadCurve& curve = curves_[subcurve.curve];
    return std::max(norm(curve.at(subcurve.from) - graph_.vertices[edge.vertices[0]]),
                    norm(curve.at(subcurve.to) - graph_.vertices[edge.vertices[1]]));
  }

  /// For a subcurve between the edge's two vertices, returns whether it has the edge's orientation (a closed one may
  /// not), or nothing if it does not coincide with the edge.
  std::optional<bool> orientation_on_edge(const Subcurve& subcurve, const CurveGraph::Edge& edge) {
    const Subcurve& first = edge.subcurves[0];
    const CadCurve& curve = curves_[first.curve];
    const std::vector<double> t = curve.samples(first.from, first.to, piece_angle);
    const double radius = graph_.merge_tolerance + endpoint_error(subcurve, edge) + endpoint_error(first, edge);
    std::array<double, 2> parameters{};
    for (const int k : {0, 1}) {
      budget_.spend(projection_steps * (count(t) - 1) / (curve.kind == CadCurve::Kind::line ? 25 : 1));
      const Vec2 point = curves_[subcurve.curve].at(std::lerp(subcurve.from, subcurve.to, k == 0 ? 0.31 : 0.57));
      std::pair nearest{infinity, 0.0};
      for (int i = 1; i < count(t); ++i) {
        const double projection = curve.closest_parameter(point, t[i - 1], t[i]);
        nearest = std::min(nearest, {norm(curve.at(projection) - point), projection});
      }
      if (nearest.first > radius) return std::nullopt;
      parameters[k] = nearest.second;
    }
    return edge.vertices[0] != edge.vertices[1] || (parameters[1] > parameters[0]) == (first.to > first.from);
  }

  /// Joins each loose end to all other loose ends within `gap_`, or else to the nearest vertex, or else to the nearest
  /// curve within that distance. Returns whether any gap was closed.
  bool close_gaps() {
    const std::vector<int> loose = graph_.loose_ends();
    const auto is_loose = [&](int v) { return std::binary_search(loose.begin(), loose.end(), v); };
    Groups joined(count(vertex_of_));
    for (const int v : loose) {
      std::pair nearest{infinity, -1};
      double to_curve = infinity;
      double to_loose = -1;
      for (const auto& [s, projection] : projections_near(graph_.vertices[v], gap_)) {
        if (vertex_of_[2 * s] != v && vertex_of_[2 * s + 1] != v) to_curve = std::min(to_curve, projection.distance);
        for (const int other : {vertex_of_[2 * s], vertex_of_[2 * s + 1]}) {
          const double distance = norm(graph_.vertices[other] - graph_.vertices[v]);
          if (other == v || distance > gap_) continue;
          nearest = std::min(nearest, {distance, other});
          if (!is_loose(other)) continue;
          joined.join(v, other);
          to_loose = std::max(to_loose, distance);
        }
      }
      const double width = to_loose >= 0 ? to_loose : (nearest.second >= 0 ? nearest.first : to_curve);
      if (width == infinity) continue;
      if (nearest.second < 0) split_radius_[v] = to_curve + graph_.merge_tolerance;
      if (nearest.second >= 0 && to_loose < 0) joined.join(v, nearest.second);
      graph_.widest_gap = std::max(graph_.widest_gap, width);
      graph_.closed_gaps += to_loose >= 0 && joined.find(v) != v ? 0 : 1;
    }
    std::map<int, int> roots;  // the vertex that each merged group keeps, preferably not a loose end
    for (int v = 0; v < count(vertex_of_); ++v) {
      int& root = roots.try_emplace(joined.find(v), v).first->second;
      if (std::pair(is_loose(v), rank(v)) < std::pair(is_loose(root), rank(root))) root = v;
    }
    for (int& v : vertex_of_) v = roots[joined.find(v)];
    return graph_.widest_gap > 0;
  }

  /// Returns whether a subcurve that starts on curve `s` diverges from it by less than `sliver_angle`.
  bool forms_sliver(const Subcurve& subcurve, int s) {
    const Vec2 point = curves_[subcurve.curve].at(std::lerp(subcurve.from, subcurve.to, 0.31));
    const Vec2 chord = point - curves_[subcurve.curve].at(subcurve.from);
    if (curves_[s].kind != CadCurve::Kind::line) return projections_near(point, sliver_angle * norm(chord)).contains(s);
    return std::abs(cross(unit(end_of(s, 1) - end_of(s, 0)), chord)) <= sliver_angle * norm(chord);
  }

  /// Joins the curve end `v`, which meets no other end, to the nearest such end within `gap_`. Returns whether it did.
  bool join_unpaired_end(int v, std::vector<int>& end_counts) {
    std::pair nearest{gap_, -1};
    for (const auto& [s, projection] : projections_near(graph_.vertices[v], gap_)) {
      for (const int other : {vertex_of_[2 * s], vertex_of_[2 * s + 1]}) {
        if (other == v || end_counts[other] != 1) continue;
        const double distance = norm(graph_.vertices[other] - graph_.vertices[v]);
        if (distance < nearest.first) nearest = {distance, other};
      }
    }
    if (nearest.second < 0) return false;
    const auto [root, merged] = std::minmax({v, nearest.second}, [&](int a, int b) { return rank(a) < rank(b); });
    vertex_of_[merged] = root;
    end_counts[root] = 2;
    end_counts[merged] = 0;
    return true;
  }

  /// Rounding may put one end of a part's face on the neighbouring part's face, and the other end just inside that
  /// part. If joined there, the two outlines would cross. So an outline that continues through a vertex by itself is
  /// detached from any curve with which it forms a sliver there without coinciding. Returns whether anything changed.
  bool separate_slivers() {
    std::vector<int> end_counts(vertex_of_.size());
    for (const int v : vertex_of_) ++end_counts[v];
    bool changed = false;
    for (const auto& [v, s] : splits_) {  // join the ends of consecutive curves that overlap slightly
      const Vec2 point = graph_.vertices[v];
      if (end_counts[v] == 1 && std::min(norm(end_of(s, 0) - point), norm(end_of(s, 1) - point)) < gap_)
        changed |= join_unpaired_end(v, end_counts);
    }
    for (const CurveGraph::Edge& edge : graph_.edges) {
      const auto is_on_edge = [&](int s) { return std::ranges::count(edge.subcurves, s, &Subcurve::curve) > 0; };
      for (const int end : {0, 1}) {
        const int v = edge.vertices[end];
        Subcurve subcurve = edge.subcurves[0];
        if (splits_.contains({v, subcurve.curve})) continue;
        if (end == 1) std::swap(subcurve.from, subcurve.to);
        for (auto split = splits_.lower_bound({v, 0}); split != splits_.end() && split->first == v; ++split) {
          budget_.spend(count(edge.subcurves));
          if (is_on_edge(split->second) || !forms_sliver(subcurve, split->second)) continue;
          changed |= end_counts[v] > 1 ? forbidden_splits_.insert(*split).second
                                       : end_counts[v] == 1 && join_unpaired_end(v, end_counts);
        }
      }
    }
    return changed;
  }

  const std::vector<CadCurve>& curves_;
  std::vector<double> lengths_;
  std::vector<Subcurve> pieces_;
  std::optional<SortedBoxTree> tree_;
  double gap_ = 0;
  std::vector<int> vertex_of_;        ///< by curve end: 2 s is the start of curve s, and 2 s + 1 its end
  std::vector<double> split_radius_;  ///< by vertex: curves within this distance are split there
  std::map<std::array<int, 2>, std::vector<int>> edges_between_;
  std::set<std::pair<int, int>> splits_;            ///< pairs of a vertex and a curve that it splits
  std::set<std::pair<int, int>> forbidden_splits_;  ///< pairs of a vertex and a curve that it must not split
  CurveGraph graph_;
  SearchBudget budget_;
};

}  // namespace

void SearchBudget::spend(double steps) {
  spent_ += steps;
  if (spent_ <= max_search_steps) return;
  throw Error(
      "The drawing has too many curves that lie on or around each other. Select only the layers with the parts, remove "
      "repeated curves, or lower JoinTolerance.");
}

std::vector<int> CurveGraph::loose_ends() const {
  std::vector<int> degrees(vertices.size());
  for (const Edge& edge : edges) {
    for (const int vertex : edge.vertices) ++degrees[vertex];
  }
  std::vector<int> loose;
  for (int v = 0; v < count(degrees); ++v) {
    if (degrees[v] == 1) loose.push_back(v);
  }
  return loose;
}

CurveGraph join_curves(const std::vector<CadCurve>& curves, double gap) {
  return curves.empty() ? CurveGraph() : CurveGraphBuilder(curves, gap).run();
}

}  // namespace sgbem
