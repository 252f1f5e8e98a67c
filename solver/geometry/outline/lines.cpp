#include "solver/geometry/outline/lines.h"

#include <array>
#include <map>

#include "solver/base/error.h"
#include "solver/base/limits.h"
#include "solver/base/text.h"
#include "solver/geometry/outline/polygon.h"

namespace sgbem {
namespace {

struct Segment {
  std::array<int, 2> ends;
  Loop::Edge edge;
};

/// The segments of one body number, or of all lines without one.
class Network {
 public:
  Network(const Drawing& drawing, const std::vector<const Drawing::Cell*>& lines, double tolerance, bool revolved)
      : tolerance_(tolerance) {
    std::map<int, int> local;
    const auto node = [&](int point) {
      const auto [entry, added] = local.try_emplace(point, count(points_));
      if (added) points_.push_back(drawing.points[point]);
      return entry->second;
    };
    for (const Drawing::Cell* line : lines) {
      for (int i = 1; i < count(line->points); ++i) {
        const int a = line->points[i - 1];
        const int b = line->points[i];
        segments_.push_back(
            {{node(a), node(b)},
             {line->tag, line->shared, {drawing.corner_mark(a), drawing.corner_mark(b)}, line->other_tags}});
      }
    }
    drop_empty_segments();
    require_element_count(count(segments_), most_points);
    join_loose_ends(revolved);
  }

  void trace(std::optional<int> body, std::vector<Loop>& loops) const {
    const std::vector<std::vector<int>> surface_pair = segments_at_nodes();
    for (int node = 0; node < count(points_); ++node) {
      if (surface_pair[node].size() > 2) throw Error(branch_message(node, count(surface_pair[node])));
    }
    std::vector<bool> used(segments_.size());
    for (const size_t degree : {1, 2}) {  // open lines first, so that they are walked from an end
      for (int node = 0; node < count(points_); ++node) {
        if (surface_pair[node].size() != degree || used[surface_pair[node][0]]) continue;
        loops.push_back(walk(node, surface_pair, used));
        loops.back().body = body;
      }
    }
  }

 private:
  std::string branch_message(int node, int lines) const {
    return "The outline branches at " + to_text(points_[node]) + ", where " + std::to_string(lines) +
           " segments meet. If bodies touch there, their points were merged or repeated so that they cannot be told "
           "apart: give each body points of its own, or add a \"Body\" cell array. Otherwise remove the extra line.";
  }

  std::vector<std::vector<int>> segments_at_nodes() const {
    std::vector<std::vector<int>> surface_pair(points_.size());
    for (int s = 0; s < count(segments_); ++s) {
      for (const int node : segments_[s].ends) surface_pair[node].push_back(s);
    }
    return surface_pair;
  }

  void merge(Groups& same) {
    for (Segment& segment : segments_) {
      for (int& node : segment.ends) node = same.find(node);
    }
    std::erase_if(segments_, [](const Segment& segment) { return segment.ends[0] == segment.ends[1]; });
  }

  void drop_empty_segments() {
    Groups same(count(points_));
    for (const auto& [ends, edge] : segments_) {
      if (norm(points_[ends[0]] - points_[ends[1]]) <= tolerance_) same.join(ends[0], ends[1]);
    }
    merge(same);
  }

  /// Two loose ends in one place belong together. Of more, only those of one chain are sure to. Lines that only end on
  /// an axis of revolution belong to two bodies that touch there.
  void join_loose_ends(bool revolved) {
    const std::vector<std::vector<int>> surface_pair = segments_at_nodes();
    std::vector<int> loose;
    std::vector<Vec2> places;
    for (int node = 0; node < count(points_); ++node) {
      if (surface_pair[node].size() != 1) continue;
      loose.push_back(node);
      places.push_back(points_[node]);
    }
    Groups chains(count(points_));
    for (const Segment& segment : segments_) chains.join(segment.ends[0], segment.ends[1]);
    Groups same(count(points_));
    const auto connect = [&](int a, int b) {
      same.join(a, b);
      chains.join(a, b);
    };
    std::vector<std::vector<int>> clusters = coincident_points(places, tolerance_);
    std::stable_sort(clusters.begin(), clusters.end(),
                     [](const auto& a, const auto& b) { return a.size() < b.size(); });
    for (const std::vector<int>& cluster : clusters) {
      std::map<int, int> unmatched;  // by chain
      for (const int end : cluster) {
        const auto [entry, added] = unmatched.try_emplace(chains.find(loose[end]), loose[end]);
        if (added) continue;
        connect(entry->second, loose[end]);
        unmatched.erase(entry);
      }
      const auto only_ends_on_axis = [&](const std::pair<const int, int>& entry) {
        const auto [a, b] = segments_[surface_pair[entry.second][0]].ends;
        return std::abs(points_[entry.second].x) <= tolerance_ && std::abs(points_[a].x - points_[b].x) > tolerance_;
      };
      if (revolved && std::all_of(unmatched.begin(), unmatched.end(), only_ends_on_axis)) continue;
      if (unmatched.size() > 2) throw Error(branch_message(loose[cluster[0]], count(cluster)));
      if (unmatched.size() == 2) connect(unmatched.begin()->second, unmatched.rbegin()->second);
    }
    merge(same);
  }

  Loop walk(int start, const std::vector<std::vector<int>>& surface_pair, std::vector<bool>& used) const {
    Loop loop;
    for (int node = start;;) {
      const auto next =
          std::find_if(surface_pair[node].begin(), surface_pair[node].end(), [&](int s) { return !used[s]; });
      if (next != surface_pair[node].end() || node != start) loop.points.push_back(points_[node]);
      if (next == surface_pair[node].end()) return loop;
      used[*next] = true;
      const Segment& segment = segments_[*next];
      loop.edges.push_back(segment.edge);
      if (segment.ends[0] != node) std::swap(loop.edges.back().marks[0], loop.edges.back().marks[1]);
      node = segment.ends[0] == node ? segment.ends[1] : segment.ends[0];
    }
  }

  double tolerance_;
  std::vector<Vec2> points_;
  std::vector<Segment> segments_;
};

}  // namespace

std::vector<std::vector<int>> coincident_points(const std::vector<Vec2>& points, double tolerance) {
  std::vector<std::pair<double, int>> order;
  order.reserve(points.size());
  for (int i = 0; i < count(points); ++i) order.emplace_back(dot(points[i] - points[0], slant), i);
  std::sort(order.begin(), order.end());
  std::vector<std::vector<int>> clusters;
  std::vector<bool> taken(points.size());
  for (int i = 0; i < count(order); ++i) {
    if (taken[i]) continue;
    std::vector<int> cluster{order[i].second};
    for (int j = i + 1; j < count(order) && order[j].first - order[i].first <= tolerance; ++j) {
      if (taken[j] || norm(points[order[j].second] - points[cluster[0]]) > tolerance) continue;
      taken[j] = true;
      cluster.push_back(order[j].second);
    }
    if (cluster.size() > 1) clusters.push_back(cluster);
  }
  return clusters;
}

std::vector<Loop> trace_lines(const Drawing& drawing, const std::vector<Drawing::Cell>& lines, double tolerance,
                              bool revolved) {
  std::map<std::optional<int>, std::vector<const Drawing::Cell*>> by_body;
  for (const Drawing::Cell& line : lines) by_body[line.body].push_back(&line);
  std::vector<Loop> loops;
  for (const auto& [body, cells] : by_body) Network(drawing, cells, tolerance, revolved).trace(body, loops);
  return loops;
}

}  // namespace sgbem
