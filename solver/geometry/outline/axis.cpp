#include "solver/geometry/outline/axis.h"

#include "solver/base/error.h"
#include "solver/base/text.h"

namespace sgbem {
namespace {

const Loop::Edge axis_edge{axis_tag, false, {1, 1}};

double bottom(const Loop& line) { return std::min(line.points.front().y, line.points.back().y); }
double top(const Loop& line) { return std::max(line.points.front().y, line.points.back().y); }

/// Prepares to add `point` to the loop: appends `edge`, or removes the last point if the two points coincide.
void extend_to(Vec2 point, const Loop::Edge& edge, double tolerance, Loop& loop) {
  if (norm(point - loop.points.back()) > tolerance) return loop.edges.push_back(edge);
  loop.points.pop_back();
}

bool are_on_axis(Vec2 a, Vec2 b, double tolerance) { return std::max(std::abs(a.x), std::abs(b.x)) <= tolerance; }

bool runs_on_axis(const Loop& loop, int edge, double tolerance = 0) {
  return are_on_axis(loop.points[edge], loop.end_of(edge), tolerance);
}

bool ends_on_axis(const Loop& line, double tolerance) {
  return !line.closed() && are_on_axis(line.points.front(), line.points.back(), tolerance);
}

void merge_axis_runs(Loop& loop) {
  Loop merged{{}, {}, loop.body};
  const int edges = count(loop.edges);
  for (int i = 0; i < edges; ++i) {
    const bool follows = (i > 0 || loop.closed()) && runs_on_axis(loop, (i + edges - 1) % edges);
    if (follows && runs_on_axis(loop, i)) continue;
    merged.points.push_back(loop.points[i]);
    merged.edges.push_back(runs_on_axis(loop, i) ? axis_edge : loop.edges[i]);
  }
  if (!loop.closed()) merged.points.push_back(loop.points.back());
  loop = std::move(merged);
}

/// Returns the y intervals in which a loop lies on the axis, or in which an open line will once it is closed.
std::vector<std::pair<double, double>> axis_intervals(const Loop& loop, double tolerance) {
  std::vector<std::pair<double, double>> runs;
  if (ends_on_axis(loop, tolerance)) runs.emplace_back(bottom(loop), top(loop));
  for (int i = 0; i < count(loop.edges) && loop.closed(); ++i) {
    if (runs_on_axis(loop, i, tolerance)) runs.emplace_back(std::minmax({loop.points[i].y, loop.end_of(i).y}));
  }
  std::sort(runs.begin(), runs.end());
  std::vector<std::pair<double, double>> joined;
  for (const auto& [low, high] : runs) {
    if (joined.empty() || low > joined.back().second + tolerance) joined.emplace_back(low, high);
    joined.back().second = high;
  }
  return joined;
}

/// A cavity on the axis that is drawn as a hole overlaps the enclosing loop there. This removes the axis edges of both
/// loops, leaving open lines. Returns the edge with which to close them again, which carries the removed edges' tags.
Loop::Edge open_cavities(std::vector<Loop>& loops, double tolerance) {
  struct Run {
    std::pair<double, double> heights;
    int loop;
  };
  std::vector<Run> runs;
  for (int i = 0; i < count(loops); ++i) {
    for (const auto& heights : axis_intervals(loops[i], tolerance)) runs.push_back({heights, i});
  }
  std::vector<bool> opens(loops.size());
  for (const auto& [outer, a] : runs) {
    for (const auto& [inner, b] : runs) {
      if (loops[a].body == loops[b].body && inner.first > outer.first + tolerance &&
          inner.second < outer.second - tolerance)
        opens[a] = opens[b] = true;
    }
  }
  Loop::Edge closing = axis_edge;
  std::vector<Loop> kept;
  for (int i = 0; i < count(loops); ++i) {
    Loop& loop = loops[i];
    if (!opens[i] || !loop.closed()) {
      kept.push_back(std::move(loop));
      continue;
    }
    const int edges = count(loop.edges);
    const auto is_on_axis = [&](int k) { return runs_on_axis(loop, k % edges, tolerance); };
    int start = 0;
    while (!is_on_axis(start)) ++start;
    for (int k = start + 1; k <= start + edges; ++k) {
      if (is_on_axis(k)) {
        closing.add_tag(loop.edges[k % edges].tag, false);
        continue;
      }
      if (is_on_axis(k - 1)) kept.push_back({{loop.points[k % edges]}, {}, loop.body});
      kept.back().points.push_back(loop.end_of(k % edges));
      kept.back().edges.push_back(loop.edges[k % edges]);
    }
  }
  loops = std::move(kept);
  return closing;
}

}  // namespace

/// A line whose ends lie between those of another line bounds a cavity. A line within a cavity bounds another body.
void close_on_axis(std::vector<Loop>& loops, double tolerance) {
  const Loop::Edge closing = open_cavities(loops, tolerance);
  const auto stays = [&](const Loop& line) { return !ends_on_axis(line, tolerance) || count(line.edges) == 1; };
  const auto first = std::stable_partition(loops.begin(), loops.end(), stays);
  std::vector<Loop> lines(first, loops.end());
  loops.erase(first, loops.end());
  std::ranges::stable_sort(lines, {}, [](const Loop& line) { return std::pair(-top(line), bottom(line)); });
  const int before = count(loops);
  std::vector<int> loop_of(lines.size(), -1);  // the closed loop that each line starts; -1 for a cavity
  for (int i = 0; i < count(lines); ++i) {
    int around = i - 1;
    while (around >= 0 && (lines[around].body != lines[i].body || bottom(lines[around]) > bottom(lines[i]) + tolerance))
      --around;
    const bool is_cavity = around >= 0 && loop_of[around] >= 0;
    if ((lines[i].points.front().y < lines[i].points.back().y) == is_cavity) lines[i].reverse();
    if (is_cavity) {
      Loop& loop = loops[loop_of[around]];
      extend_to(lines[i].points.front(), closing, tolerance, loop);
      loop.points.insert(loop.points.end(), lines[i].points.begin(), lines[i].points.end());
      loop.edges.insert(loop.edges.end(), lines[i].edges.begin(), lines[i].edges.end());
    } else {
      loop_of[i] = count(loops);
      loops.push_back(lines[i]);
    }
  }
  for (int i = before; i < count(loops); ++i) extend_to(loops[i].points.front(), closing, tolerance, loops[i]);
}

void revolve(Outline& outline) {
  outline.revolved = true;
  for (BodyOutline& body : outline.bodies) {
    for (Loop& loop : body.loops) {
      const Vec2 leftmost = *std::min_element(loop.points.begin(), loop.points.end());
      if (leftmost.x < -outline.tolerance) {
        throw Error("The point " + to_text(leftmost) + " of body " + std::to_string(body.number) +
                    " lies at x < 0. With PlaneModel Axisymmetric, x is the radius and y the axis. Draw only the half "
                    "of the section with x >= 0.");
      }
      for (Vec2& point : loop.points) point.x = point.x <= outline.tolerance ? 0 : point.x;
      if (std::max_element(loop.points.begin(), loop.points.end())->x == 0) {
        throw Error("The line from " + to_text(loop.points.front()) + " to " + to_text(loop.points.back()) +
                    " lies on the axis, and so has no surface. Remove it.");
      }
    }
  }
}

std::vector<std::string> merge_axis_edges(Outline& outline) {
  std::vector<std::string> lost = outline.tags();
  for (BodyOutline& body : outline.bodies) {
    for (Loop& loop : body.loops) merge_axis_runs(loop);
  }
  const std::vector<std::string> kept = outline.tags();
  std::erase_if(lost, [&](const std::string& tag) { return contains(kept, tag); });
  return lost;
}

}  // namespace sgbem
