#include "solver/geometry/outline/topology.h"

#include <map>
#include <set>
#include <unordered_map>

#include "solver/base/error.h"
#include "solver/base/text.h"
#include "solver/geometry/outline/polygon.h"

namespace sgbem {
namespace {

/// A directed edge of a surface cell, with the cell on its left.
struct HalfEdge {
  int from;
  int to;
  int cell;
  int next;       ///< the next half-edge around the cell
  int tags = -1;  ///< an index into `tagged_`, or -1 if no line cell tags the edge
};

std::vector<std::string> tags_of(const Drawing::Cell& cell) {
  std::vector<std::string> tags{cell.tag};
  tags.insert(tags.end(), cell.other_tags.begin(), cell.other_tags.end());
  return tags;
}

class SurfaceTracer {
 public:
  explicit SurfaceTracer(const Drawing& drawing) : drawing_(drawing) {
    for (int cell = 0; cell < count(drawing.surfaces); ++cell) add_cell(cell);
  }

  std::vector<Drawing::Cell> attach_lines() {
    std::vector<Drawing::Cell> loose;
    for (const Drawing::Cell& line : drawing_.lines) {
      for (int i = 1; i < count(line.points); ++i) {
        const int a = line.points[i - 1];
        const int b = line.points[i];
        const bool forward = tag_sides(a, b, line);
        const bool backward = tag_sides(b, a, line);
        if (!forward && !backward) loose.push_back({{a, b}, line.tag, line.body, line.shared, line.other_tags});
      }
    }
    reject_duplicate_lines(loose);
    return loose;
  }

  std::vector<BodyOutline> trace(double tolerance) const {
    Groups pieces(count(drawing_.surfaces));
    for (const HalfEdge& side : sides_) {
      if (const int other = inner_twin(side); other >= 0) pieces.join(side.cell, sides_[other].cell);
    }
    std::map<int, BodyOutline> by_piece;
    std::vector<bool> used(sides_.size());
    for (int s = 0; s < count(sides_); ++s) {
      if (used[s] || inner_twin(sides_[s]) >= 0) continue;
      Loop loop = walk(s, used, tolerance);
      if (!loop.edges.empty()) by_piece[pieces.find(sides_[s].cell)].loops.push_back(std::move(loop));
    }
    std::vector<BodyOutline> bodies;
    for (auto& [piece, body] : by_piece) {
      body.names = tags_of(drawing_.surfaces[piece]);
      std::erase(body.names, no_tag);
      std::ranges::stable_sort(body.loops, std::greater(), [](const Loop& loop) { return signed_area(loop.points); });
      bodies.push_back(std::move(body));
    }
    return bodies;
  }

 private:
  static std::uint64_t key(int from, int to) {
    return static_cast<std::uint64_t>(from) << 32U | static_cast<std::uint64_t>(to);
  }

  int find(int from, int to) const {
    const auto found = index_.find(key(from, to));
    return found == index_.end() ? -1 : found->second;
  }

  void add_cell(int cell) {
    std::vector<int> ring = drawing_.surfaces[cell].points;
    ring.erase(std::unique(ring.begin(), ring.end()), ring.end());
    if (ring.size() > 1 && ring.front() == ring.back()) ring.pop_back();
    if (ring.size() < 3) return;
    std::vector<Vec2> corners;
    corners.reserve(ring.size());
    for (const int point : ring) corners.push_back(drawing_.points[point]);
    if (signed_area(corners) < 0) std::reverse(ring.begin(), ring.end());
    const int first = count(sides_);
    for (int i = 0; i < count(ring); ++i) {
      const int next = (i + 1) % count(ring);
      if (!index_.try_emplace(key(ring[i], ring[next]), first + i).second) {
        throw Error("Surface cells overlap at " + to_text(drawing_.points[ring[i]]) +
                    ". Put each surface in one physical group only, and remove repeated or folded cells.");
      }
      sides_.push_back({ring[i], ring[next], cell, first + next});
    }
    add_curved_edges(first);
  }

  /// Tags the half-edge from a to b, or all half-edges of a higher-order edge ab. Returns false if there is none.
  bool tag_sides(int a, int b, const Drawing::Cell& line) {
    int first = find(a, b);
    if (const auto edge = curved_edges_.find(key(a, b)); first < 0 && edge != curved_edges_.end()) first = edge->second;
    for (int s = first; s >= 0; s = sides_[s].to == b ? -1 : sides_[s].next) add_tags(sides_[s], line);
    return first >= 0;
  }

  void add_curved_edges(int first) {
    for (int s = first; s < count(sides_); ++s) {
      if (drawing_.corner_mark(sides_[s].from) < 0) continue;
      int last = s;
      while (drawing_.corner_mark(sides_[last].to) < 0) last = sides_[last].next;
      if (last != s) curved_edges_.try_emplace(key(sides_[s].from, sides_[last].to), s);
    }
  }

  /// Throws if all unattached lines coincide with cell edges: they were meant as tags, but have duplicate points.
  void reject_duplicate_lines(const std::vector<Drawing::Cell>& loose) const {
    if (loose.empty()) return;
    const std::vector<Vec2>& points = drawing_.points;
    std::set<std::pair<Vec2, Vec2>> positions;
    for (const HalfEdge& side : sides_) positions.insert(std::minmax(points[side.from], points[side.to]));
    const auto is_copy = [&](const Drawing::Cell& line) {
      return !line.body && positions.contains(std::minmax(points[line.points[0]], points[line.points[1]]));
    };
    if (std::all_of(loose.begin(), loose.end(), is_copy)) {
      throw Error(
          "The line at " + to_text(points[loose[0].points[0]]) +
          " lies on a surface's edge, but has points of its own, so it tags nothing. Merge the points with Clean to "
          "Grid. If the lines are a body of their own, add a \"Body\" cell array.");
    }
  }

  void add_tags(HalfEdge& side, const Drawing::Cell& line) {
    if (side.tags < 0) {
      side.tags = count(tagged_);
      tagged_.push_back({line.tag});
    }
    for (const std::string& tag : tags_of(line)) tagged_[side.tags].add_tag(tag);
  }

  /// Returns the opposite half-edge if the edge is interior to a body, and -1 if it is on the boundary.
  int inner_twin(const HalfEdge& side) const {
    const int twin = side.tags < 0 ? find(side.to, side.from) : -1;
    if (twin < 0 || sides_[twin].tags >= 0) return -1;
    const Drawing::Cell& a = drawing_.surfaces[side.cell];
    const Drawing::Cell& b = drawing_.surfaces[sides_[twin].cell];
    return a.body == b.body && (a.body || (a.tag == b.tag && a.other_tags == b.other_tags)) ? twin : -1;
  }

  Loop walk(int start, std::vector<bool>& used, double tolerance) const {
    Loop loop{.body = surface_number(drawing_.surfaces[sides_[start].cell])};
    for (int s = start; !used[s];) {
      used[s] = true;
      const HalfEdge& side = sides_[s];
      if (norm(drawing_.points[side.to] - drawing_.points[side.from]) > tolerance) {
        loop.points.push_back(drawing_.points[side.from]);
        Loop::Edge& edge = loop.edges.emplace_back(side.tags < 0 ? Loop::Edge{no_tag} : tagged_[side.tags]);
        edge.shared = find(side.to, side.from) >= 0;
        edge.marks = {drawing_.corner_mark(side.from), drawing_.corner_mark(side.to)};
      }
      s = side.next;  // rotate about the end point, through the body, to the next boundary half-edge
      for (int twin = inner_twin(sides_[s]); twin >= 0; twin = inner_twin(sides_[s])) s = sides_[twin].next;
    }
    return loop;
  }

  const Drawing& drawing_;
  std::vector<HalfEdge> sides_;
  std::vector<Loop::Edge> tagged_;
  std::unordered_map<std::uint64_t, int> index_;
  std::unordered_map<std::uint64_t, int> curved_edges_;  ///< end points of a higher-order edge -> first half-edge
};

}  // namespace

std::optional<int> surface_number(const Drawing::Cell& cell) {
  if (cell.body || cell.tag == no_tag) return cell.body;
  for (const std::string& tag : tags_of(cell)) {
    const std::optional<double> number = plain_number(tag);
    if (number && *number == std::floor(*number) && std::abs(*number) <= 1e9) return static_cast<int>(*number);
  }
  return std::nullopt;
}

std::vector<BodyOutline> trace_surfaces(const Drawing& drawing, double tolerance, std::vector<Drawing::Cell>& loose) {
  SurfaceTracer tracer(drawing);
  loose = tracer.attach_lines();
  return tracer.trace(tolerance);
}

}  // namespace sgbem
