#include "solver/geometry/outline/topology.h"

#include <map>
#include <set>

#include "solver/base/error.h"
#include "solver/base/text.h"
#include "solver/geometry/solid/skin.h"

namespace sgbem {
namespace {

/// All partitions concatenated into one drawing, with the partition index of each point.
struct Concatenation {
  Drawing drawing;
  std::vector<int> piece_of;
};

Concatenation concatenate(const std::vector<Drawing>& pieces) {
  Concatenation whole;
  Drawing& all = whole.drawing;
  for (int p = 0; p < count(pieces); ++p) {
    const Drawing& piece = pieces[p];
    for (const auto cells : {&Drawing::lines, &Drawing::surfaces, &Drawing::volumes}) {
      for (Drawing::Cell cell : piece.*cells) {
        for (int& point : cell.points) point += count(all.points);
        (all.*cells).push_back(std::move(cell));
      }
    }
    all.points.insert(all.points.end(), piece.points.begin(), piece.points.end());
    all.heights.insert(all.heights.end(), piece.heights.begin(), piece.heights.end());
    all.corners.insert(all.corners.end(), piece.corners.begin(), piece.corners.end());
    all.corners.resize(all.points.size());
    all.signed_tags |= piece.signed_tags;
    all.precision = std::max(all.precision, piece.precision);
    all.from_surfaces |= piece.from_surfaces;
    whole.piece_of.resize(all.points.size(), p);
  }
  return whole;
}

using EndPositions = std::pair<Vec2, Vec2>;

/// An edge of a surface cell or a segment of a polyline, with its end points in lexicographic order of position.
struct CellEdge {
  std::array<int, 2> points;
  const Drawing::Cell* cell;
};

std::map<EndPositions, std::vector<CellEdge>> edges_by_position(const Drawing& drawing,
                                                                const std::vector<Drawing::Cell>& cells, bool closed) {
  std::map<EndPositions, std::vector<CellEdge>> segments;
  for (const Drawing::Cell& cell : cells) {
    for (int k = closed ? 0 : 1; k < count(cell.points); ++k) {
      int a = k == 0 ? cell.points.back() : cell.points[k - 1];
      int b = cell.points[k];
      if (drawing.points[b] < drawing.points[a]) std::swap(a, b);
      segments[{drawing.points[a], drawing.points[b]}].push_back({{a, b}, &cell});
    }
  }
  return segments;
}

/// Returns whether touching bodies seem to have separate points: lines coincide, or two points of one partition do.
bool has_separate_points(const Concatenation& whole, const std::map<EndPositions, std::vector<CellEdge>>& lines) {
  std::set<std::pair<int, Vec2>> positions;
  for (int i = 0; i < count(whole.piece_of); ++i) {
    if (!positions.insert({whole.piece_of[i], whole.drawing.points[i]}).second) return true;
  }
  return std::any_of(lines.begin(), lines.end(), [](const auto& entry) { return entry.second.size() > 1; });
}

/// Merges the two free ends that a partition boundary leaves in a line. Ends with different tags are left for
/// `trace_lines`, which joins them by position.
void join_free_ends(const Concatenation& whole, Groups& copies) {
  std::vector<std::vector<const Drawing::Cell*>> ending(whole.piece_of.size());
  for (const Drawing::Cell& line : whole.drawing.lines) {
    for (const int end : {line.points.front(), line.points.back()}) ending[end].push_back(&line);
  }
  std::map<std::tuple<Vec2, std::string, std::optional<int>>, std::vector<int>> loose;
  for (int i = 0; i < count(ending); ++i) {
    if (ending[i].size() == 1) loose[{whole.drawing.points[i], ending[i][0]->tag, ending[i][0]->body}].push_back(i);
  }
  for (const auto& [key, ends] : loose) {
    if (ends.size() == 2 && whole.piece_of[ends[0]] != whole.piece_of[ends[1]]) copies.join(ends[0], ends[1]);
  }
}

/// Merges the coincident cell edges on a partition boundary, and reattaches line cells to the edges that they tag.
void join_sides(const Concatenation& whole, Groups& copies) {
  const auto join = [&](const CellEdge& a, const CellEdge& b) {
    if (whole.piece_of[a.points[0]] == whole.piece_of[b.points[0]]) return;
    for (const int end : {0, 1}) copies.join(a.points[end], b.points[end]);
  };
  auto lines_at = edges_by_position(whole.drawing, whole.drawing.lines, false);
  const bool separate_points = has_separate_points(whole, lines_at);
  for (auto& [position, sides] : edges_by_position(whole.drawing, whole.drawing.surfaces, true)) {
    std::vector<CellEdge>& lines = lines_at[position];
    const Drawing::Cell& a = *sides.front().cell;
    const Drawing::Cell& b = *sides.back().cell;
    const bool one_surface = a.tag == b.tag && a.body == b.body;
    // Touching bodies with separate points have one line cell each, whereas a shared interface has one in total.
    if (!separate_points || lines.size() == 1 || (lines.empty() && one_surface)) join(sides.front(), sides.back());
    for (auto line = lines.begin(); line != lines.end();) {
      const auto has_line = [&](const CellEdge& side) { return side.points == line->points; };
      line = std::erase_if(sides, has_line) > 0 ? lines.erase(line) : line + 1;
    }
    for (int k = 0; k < std::min(count(lines), count(sides)); ++k) join(lines[k], sides[k]);
  }
}

/// Merges the copies of a volume mesh's points. Throws if it cannot tell them from the points of bodies that touch.
void join_volume_points(const Concatenation& whole, Groups& copies) {
  std::map<Vec3, std::vector<int>> by_position;
  for (int i = 0; i < count(whole.piece_of); ++i) {
    if (const Vec3 position = solid::position_of(whole.drawing, i); std::isfinite(norm(position)))
      by_position[position].push_back(i);
  }
  for (const auto& [position, points] : by_position) {
    if (whole.piece_of[points.front()] == whole.piece_of[points.back()]) continue;
    for (int k = 1; k < count(points); ++k) {
      copies.join(points[0], points[k]);
      if (whole.piece_of[points[k]] != whole.piece_of[points[k - 1]]) continue;
      throw Error("Bodies touch at " + point_text(position) +
                  ", where the mesh is also divided among processes. Read it on one process.");
    }
  }
}

}  // namespace

Drawing join_pieces(const std::vector<Drawing>& pieces) {
  Concatenation whole = concatenate(pieces);
  Groups copies(count(whole.piece_of));
  if (!whole.drawing.volumes.empty()) {
    join_volume_points(whole, copies);
  } else if (!solid::is_solid(whole.drawing)) {  // the shells of a solid are stitched when they are read
    join_sides(whole, copies);
    if (whole.drawing.surfaces.empty()) join_free_ends(whole, copies);
  }
  for (auto* cells : {&whole.drawing.lines, &whole.drawing.surfaces, &whole.drawing.volumes}) {
    for (Drawing::Cell& cell : *cells) {
      for (int& point : cell.points) point = copies.find(point);
    }
  }
  return std::move(whole.drawing);
}

}  // namespace sgbem
