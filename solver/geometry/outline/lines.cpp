#include "solver/geometry/outline/topology.h"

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

/// The connectivity graph of the line segments that have the same body number, or of all those without a number.
class SegmentGraph {
 public:
  SegmentGraph(const Drawing& drawing, const std::vector<const Drawing::Cell*>& lines, double tolerance, bool revolved)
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
    require_element_count(count(segments_), max_input_points);
    join_free_ends(revolved);
  }

  void trace(std::optional<int> body, std::vector<Loop>& loops) const {
    const std::vector<std::vector<int>> incident = segments_at_nodes();
    for (int node = 0; node < count(points_); ++node) {
      if (incident[node].size() > 2) throw Error(branch_message(node, count(incident[node])));
    }
    std::vector<bool> used(segments_.size());
    for (const size_t degree : {1, 2}) {  // open lines first, so that each is traversed from an end
      for (int node = 0; node < count(points_); ++node) {
        if (incident[node].size() == degree && !used[incident[node][0]])
          loops.push_back(walk(node, body, incident, used));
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
    std::vector<std::vector<int>> incident(points_.size());
    for (int s = 0; s < count(segments_); ++s) {
      for (const int node : segments_[s].ends) incident[node].push_back(s);
    }
    return incident;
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

  /// Joins coincident free ends. Where more than two coincide, only ends of the same chain are unambiguous. Lines that
  /// meet at the axis of revolution without running along it stay separate: they belong to two bodies that touch there.
  void join_free_ends(bool revolved) {
    const std::vector<std::vector<int>> incident = segments_at_nodes();
    std::vector<int> free_ends;
    std::vector<Vec2> positions;
    for (int node = 0; node < count(points_); ++node) {
      if (incident[node].size() != 1) continue;
      free_ends.push_back(node);
      positions.push_back(points_[node]);
    }
    Groups chains(count(points_));
    for (const Segment& segment : segments_) chains.join(segment.ends[0], segment.ends[1]);
    Groups same(count(points_));
    const auto connect = [&](int a, int b) {
      same.join(a, b);
      chains.join(a, b);
    };
    std::vector<std::vector<int>> clusters = coincident_points(positions, tolerance_);
    std::ranges::stable_sort(clusters, {}, [](const std::vector<int>& cluster) { return cluster.size(); });
    for (const std::vector<int>& cluster : clusters) {
      std::map<int, int> unmatched;  // the unmatched free end of each chain
      for (const int end : cluster) {
        const auto [entry, added] = unmatched.try_emplace(chains.find(free_ends[end]), free_ends[end]);
        if (added) continue;
        connect(entry->second, free_ends[end]);
        unmatched.erase(entry);
      }
      const auto only_ends_on_axis = [&](const std::pair<const int, int>& entry) {
        const auto [a, b] = segments_[incident[entry.second][0]].ends;
        return std::abs(points_[entry.second].x) <= tolerance_ && std::abs(points_[a].x - points_[b].x) > tolerance_;
      };
      if (revolved && std::all_of(unmatched.begin(), unmatched.end(), only_ends_on_axis)) continue;
      if (unmatched.size() > 2) throw Error(branch_message(free_ends[cluster[0]], count(cluster)));
      if (unmatched.size() == 2) connect(unmatched.begin()->second, unmatched.rbegin()->second);
    }
    merge(same);
  }

  Loop walk(int start, std::optional<int> body, const std::vector<std::vector<int>>& incident,
            std::vector<bool>& used) const {
    Loop loop{.body = body};
    for (int node = start;;) {
      const auto next = std::find_if(incident[node].begin(), incident[node].end(), [&](int s) { return !used[s]; });
      if (next != incident[node].end() || node != start) loop.points.push_back(points_[node]);
      if (next == incident[node].end()) return loop;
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
  for (int i = 0; i < count(points); ++i) order.emplace_back(dot(points[i] - points[0], sweep_direction), i);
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
  for (const auto& [body, cells] : by_body) SegmentGraph(drawing, cells, tolerance, revolved).trace(body, loops);
  return loops;
}

}  // namespace sgbem
