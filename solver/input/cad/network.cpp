#include "solver/input/cad/network.h"

#include <map>
#include <set>

#include "solver/base/error.h"
#include "solver/base/limits.h"
#include "solver/geometry/box_tree.h"
#include "solver/geometry/outline/lines.h"
#include "solver/geometry/outline/polygon.h"

namespace sgbem {
namespace {

// As fractions of the drawing's size. Clean drawings have gaps below the first. A file with four decimals needs the
// second, which only loose ends get, so that it closes no clearance.
constexpr double same_fraction = 3e-7;
constexpr double automatic_gap = 1e-4;

/// Strokes are searched in pieces that turn by this many radians. One bulges by less than the second fraction of it.
constexpr double piece_turn = 0.3;
constexpr double piece_bulge = 0.15;

/// Two edges that leave a vertex within this many radians of each other enclose a sliver.
constexpr double sliver_angle = 1e-3;

/// Parting a sliver may leave one at the next vertex. This is followed so far.
constexpr int most_partings = 16;

/// A step is about one test of a box or a segment. Finding the foot on a curve takes the second number.
constexpr double most_steps_of_search = 1e9;
constexpr double foot_steps = 500;

using Cover = Network::Cover;

/// The place of a stroke that is nearest to a point.
struct Foot {
  int stroke = 0;
  double t = 0;
  double distance = infinity;
};

class Joiner {
 public:
  Joiner(const std::vector<Stroke>& strokes, double gap) : strokes_(strokes) {
    Box all;
    std::vector<Box> boxes;
    for (int s = 0; s < count(strokes); ++s) add_pieces(s, boxes, all);
    const double rounding = std::numeric_limits<double>::epsilon() * std::max(norm(all.low), norm(all.high));
    gap_ = gap > 0 ? gap : automatic_gap * all.diagonal();
    network_.same_place = std::min(gap_, same_fraction * all.diagonal()) + 16 * rounding;
    tree_.emplace(boxes);
    join_ends();
  }

  Network run() {
    connect();
    if (close_gaps()) connect();
    for (int round = 0; round < most_partings && part_slivers(); ++round) connect();
    return std::move(network_);
  }

 private:
  void add_pieces(int s, std::vector<Box>& boxes, Box& all) {
    const Stroke& stroke = strokes_[s];
    const std::vector<double> t = stroke.samples(stroke.from, stroke.to, piece_turn);
    require_element_count(count(pieces_) + count(t), most_points);
    double& length = lengths_.emplace_back(0);
    for (int k = 1; k < count(t); ++k) {
      const std::array ends{stroke.at(t[k - 1]), stroke.at(t[k])};
      const double bulge = stroke.kind == Stroke::Kind::line ? 0 : piece_bulge * norm(ends[1] - ends[0]);
      length += norm(ends[1] - ends[0]);
      pieces_.push_back({s, t[k - 1], t[k]});
      Box& box = boxes.emplace_back();
      for (const Vec2 end : ends) {
        all.add(end);
        box.add(end - Vec2{bulge, bulge});
        box.add(end + Vec2{bulge, bulge});
      }
    }
  }

  Vec2 end_of(int stroke, int end) const {
    return strokes_[stroke].at(end == 0 ? strokes_[stroke].from : strokes_[stroke].to);
  }

  /// A vertex is named by one of its ends: an exact one, or else that of a curve, since a line that is moved stays a
  /// line.
  void join_ends() {
    for (int end = 0; end < 2 * count(strokes_); ++end) network_.vertices.push_back(end_of(end / 2, end % 2));
    vertex_of_.resize(network_.vertices.size());
    std::iota(vertex_of_.begin(), vertex_of_.end(), 0);
    reach_.assign(vertex_of_.size(), network_.same_place);
    for (const std::vector<int>& cluster : coincident_points(network_.vertices, network_.same_place)) {
      const int leader =
          *std::min_element(cluster.begin(), cluster.end(), [&](int a, int b) { return rank(a) < rank(b); });
      for (const int end : cluster) vertex_of_[end] = leader;
    }
  }

  std::tuple<bool, bool, int> rank(int end) const {
    const Stroke& stroke = strokes_[end / 2];
    return {!stroke.exact, stroke.kind == Stroke::Kind::line, end};
  }

  /// Each stroke that passes within `reach` of a point.
  std::map<int, Foot> feet_near(Vec2 point, double reach) {
    std::map<int, Foot> feet;
    tree_->search(point, reach, [&](int item) {
      const auto [s, from, to] = pieces_[item];
      if (lengths_[s] <= network_.same_place) return;
      effort_.spend(strokes_[s].kind == Stroke::Kind::line ? foot_steps / 25 : foot_steps);
      const double t = strokes_[s].foot(point, from, to);
      const double distance = norm(strokes_[s].at(t) - point);
      if (distance <= reach && distance < feet[s].distance) feet[s] = {s, t, distance};
    });
    return feet;
  }

  /// Makes the edges between the vertices as they now are.
  void connect() {
    std::vector<std::vector<std::pair<double, int>>> stops(strokes_.size());
    cuts_.clear();
    for (int v = 0; v < count(vertex_of_); ++v) {
      if (vertex_of_[v] != v) continue;
      for (const auto& [s, foot] : feet_near(network_.vertices[v], reach_[v])) {
        if (vertex_of_[2 * s] == v || vertex_of_[2 * s + 1] == v || parted_.contains({v, s})) continue;
        stops[s].emplace_back(foot.t, v);
        cuts_.insert({v, s});
        network_.vertices[v] = strokes_[s].at(foot.t);
      }
    }
    network_.edges.clear();
    between_.clear();
    for (int s = 0; s < count(strokes_); ++s) {
      std::vector<std::pair<double, int>>& own = stops[s];
      const bool speck = vertex_of_[2 * s] == vertex_of_[2 * s + 1] &&
                         lengths_[s] <= 4 * std::max(network_.same_place, network_.widest_gap);
      if (speck || lengths_[s] <= network_.same_place) continue;
      std::sort(own.begin(), own.end());
      own.insert(own.begin(), {strokes_[s].from, vertex_of_[2 * s]});
      own.emplace_back(strokes_[s].to, vertex_of_[2 * s + 1]);
      for (int k = 1; k < count(own); ++k)
        add_edge({own[k - 1].second, own[k].second}, {s, own[k - 1].first, own[k].first});
    }
  }

  void add_edge(std::array<int, 2> vertices, Cover cover) {
    if (vertices[0] > vertices[1]) {
      std::swap(vertices[0], vertices[1]);
      std::swap(cover.from, cover.to);
    }
    std::vector<int>& rivals = between_[vertices];
    for (const int e : rivals) {
      Network::Edge& edge = network_.edges[e];
      const std::optional<bool> forward = runs_along(cover, edge);
      if (!forward) continue;
      if (!*forward) std::swap(cover.from, cover.to);
      return edge.covers.push_back(cover);
    }
    rivals.push_back(count(network_.edges));
    network_.edges.push_back({vertices, {cover}});
  }

  double miss(const Cover& cover, const Network::Edge& edge) const {
    const Stroke& stroke = strokes_[cover.stroke];
    return std::max(norm(stroke.at(cover.from) - network_.vertices[edge.vertices[0]]),
                    norm(stroke.at(cover.to) - network_.vertices[edge.vertices[1]]));
  }

  /// If a cover with the edge's two vertices lies on it: whether it runs the same way, which a closed one may not.
  std::optional<bool> runs_along(const Cover& cover, const Network::Edge& edge) {
    const Cover& first = edge.covers[0];
    const Stroke& stroke = strokes_[first.stroke];
    const std::vector<double> t = stroke.samples(first.from, first.to, piece_turn);
    const double reach = network_.same_place + miss(cover, edge) + miss(first, edge);
    std::array<double, 2> places{};
    for (const int k : {0, 1}) {
      effort_.spend(foot_steps * (count(t) - 1) / (stroke.kind == Stroke::Kind::line ? 25 : 1));
      const Vec2 point = strokes_[cover.stroke].at(std::lerp(cover.from, cover.to, k == 0 ? 0.31 : 0.57));
      std::pair nearest{infinity, 0.0};
      for (int i = 1; i < count(t); ++i) {
        const double foot = stroke.foot(point, t[i - 1], t[i]);
        nearest = std::min(nearest, {norm(stroke.at(foot) - point), foot});
      }
      if (nearest.first > reach) return std::nullopt;
      places[k] = nearest.second;
    }
    return edge.vertices[0] != edge.vertices[1] || (places[1] > places[0]) == (first.to > first.from);
  }

  /// A loose end joins all loose ends within the gap, or else the nearest vertex, or else the nearest stroke. Returns
  /// whether any did.
  bool close_gaps() {
    const std::vector<int> loose = network_.loose_ends();
    const auto is_loose = [&](int v) { return std::binary_search(loose.begin(), loose.end(), v); };
    Groups joined(count(vertex_of_));
    for (const int v : loose) {
      std::pair nearest{infinity, -1};
      double to_stroke = infinity;
      double to_loose = -1;
      for (const auto& [s, foot] : feet_near(network_.vertices[v], gap_)) {
        if (vertex_of_[2 * s] != v && vertex_of_[2 * s + 1] != v) to_stroke = std::min(to_stroke, foot.distance);
        for (const int other : {vertex_of_[2 * s], vertex_of_[2 * s + 1]}) {
          const double distance = norm(network_.vertices[other] - network_.vertices[v]);
          if (other == v || distance > gap_) continue;
          nearest = std::min(nearest, {distance, other});
          if (!is_loose(other)) continue;
          joined.join(v, other);
          to_loose = std::max(to_loose, distance);
        }
      }
      const double width = to_loose >= 0 ? to_loose : (nearest.second >= 0 ? nearest.first : to_stroke);
      if (width == infinity) continue;
      if (nearest.second < 0) reach_[v] = to_stroke + network_.same_place;
      if (nearest.second >= 0 && to_loose < 0) joined.join(v, nearest.second);
      network_.widest_gap = std::max(network_.widest_gap, width);
      network_.closed_gaps += to_loose >= 0 && joined.find(v) != v ? 0 : 1;
    }
    std::map<int, int> leaders;  // a vertex that was not loose stays where it is
    for (int v = 0; v < count(vertex_of_); ++v) {
      int& leader = leaders.try_emplace(joined.find(v), v).first->second;
      if (std::pair(is_loose(v), rank(v)) < std::pair(is_loose(leader), rank(leader))) leader = v;
    }
    for (int& v : vertex_of_) v = leaders[joined.find(v)];
    return network_.widest_gap > 0;
  }

  /// Whether a cover, which starts on a stroke, stays beside it.
  bool hugs(const Cover& cover, int s) {
    const Vec2 point = strokes_[cover.stroke].at(std::lerp(cover.from, cover.to, 0.31));
    const Vec2 way = point - strokes_[cover.stroke].at(cover.from);
    if (strokes_[s].kind != Stroke::Kind::line) return feet_near(point, sliver_angle * norm(way)).contains(s);
    return std::abs(cross(unit(end_of(s, 1) - end_of(s, 0)), way)) <= sliver_angle * norm(way);
  }

  /// Joins an end to the nearest other one within the gap, if each is alone at its vertex.
  bool join_lone_end(int v, std::vector<int>& own_ends) {
    std::pair nearest{gap_, -1};
    for (const auto& [s, foot] : feet_near(network_.vertices[v], gap_)) {
      for (const int other : {vertex_of_[2 * s], vertex_of_[2 * s + 1]}) {
        if (other == v || own_ends[other] != 1) continue;
        const double distance = norm(network_.vertices[other] - network_.vertices[v]);
        if (distance < nearest.first) nearest = {distance, other};
      }
    }
    if (nearest.second < 0) return false;
    const auto [leader, follower] = std::minmax({v, nearest.second}, [&](int a, int b) { return rank(a) < rank(b); });
    vertex_of_[follower] = leader;
    own_ends[leader] = 2;
    own_ends[follower] = 0;
    return true;
  }

  /// Rounding may put one end of a part's face on its neighbour's, and the other end just within it. Joined there, the
  /// two outlines would cross. So an outline that goes on by itself is parted from a stroke that it hugs but is not on.
  /// Returns whether anything changed.
  bool part_slivers() {
    std::vector<int> own_ends(vertex_of_.size());
    for (const int v : vertex_of_) ++own_ends[v];
    bool changed = false;
    for (const auto& [v, s] : cuts_) {  // two strokes of one outline may overlap by a hair
      const Vec2 point = network_.vertices[v];
      if (own_ends[v] == 1 && std::min(norm(end_of(s, 0) - point), norm(end_of(s, 1) - point)) < gap_)
        changed |= join_lone_end(v, own_ends);
    }
    for (const Network::Edge& edge : network_.edges) {
      for (const int end : {0, 1}) {
        const int v = edge.vertices[end];
        Cover cover = edge.covers[0];
        if (cuts_.contains({v, cover.stroke})) continue;
        if (end == 1) std::swap(cover.from, cover.to);
        for (auto cut = cuts_.lower_bound({v, 0}); cut != cuts_.end() && cut->first == v; ++cut) {
          effort_.spend(count(edge.covers));
          const auto is_on = [&](const Cover& other) { return other.stroke == cut->second; };
          if (std::any_of(edge.covers.begin(), edge.covers.end(), is_on) || !hugs(cover, cut->second)) continue;
          changed |= own_ends[v] > 1 ? parted_.insert(*cut).second : own_ends[v] == 1 && join_lone_end(v, own_ends);
        }
      }
    }
    return changed;
  }

  const std::vector<Stroke>& strokes_;
  std::vector<double> lengths_;
  std::vector<Cover> pieces_;
  std::optional<ScatteredBoxes> tree_;
  double gap_ = 0;
  std::vector<int> vertex_of_;  ///< by end: 2 s is the start of stroke s
  std::vector<double> reach_;   ///< by vertex: strokes that pass this near are cut
  std::map<std::array<int, 2>, std::vector<int>> between_;
  std::set<std::pair<int, int>> cuts_;    ///< each a vertex, and a stroke that it cuts
  std::set<std::pair<int, int>> parted_;  ///< and one that it must not
  Network network_;
  Effort effort_;
};

}  // namespace

void Effort::spend(double steps) {
  spent_ += steps;
  if (spent_ <= most_steps_of_search) return;
  throw Error(
      "The drawing has too many curves that lie on or around each other. Select only the layers with the parts, remove "
      "repeated curves, or lower JoinTolerance.");
}

std::vector<int> Network::loose_ends() const {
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

Network join_strokes(const std::vector<Stroke>& strokes, double gap) {
  return strokes.empty() ? Network() : Joiner(strokes, gap).run();
}

}  // namespace sgbem
