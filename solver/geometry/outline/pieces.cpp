#include "solver/geometry/outline/pieces.h"

#include <array>
#include <map>
#include <set>

#include "solver/base/range.h"

namespace sgbem {
namespace {

/// The pieces in one drawing, and the piece of each point.
struct Heap {
  Drawing drawing;
  std::vector<int> piece_of;
};

Heap heap_up(const std::vector<Drawing>& pieces) {
  Heap heap;
  Drawing& all = heap.drawing;
  for (int p = 0; p < count(pieces); ++p) {
    const Drawing& piece = pieces[p];
    for (const auto cells : {&Drawing::lines, &Drawing::surfaces}) {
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
    heap.piece_of.resize(all.points.size(), p);
  }
  return heap;
}

using Place = std::pair<Vec2, Vec2>;

/// A side of a surface cell or a segment of a line, with its points in the order of their positions.
struct CellEdge {
  std::array<int, 2> points;
  const Drawing::Cell* cell;
};

std::map<Place, std::vector<CellEdge>> by_place(const Drawing& drawing, const std::vector<Drawing::Cell>& cells,
                                                bool closed) {
  std::map<Place, std::vector<CellEdge>> segments;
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

/// Whether there are signs of bodies that touch with points of their own: two points in one place within a piece, or
/// two lines on each other.
bool has_own_points(const Heap& heap, const std::map<Place, std::vector<CellEdge>>& lines) {
  std::set<std::pair<int, Vec2>> places;
  for (int i = 0; i < count(heap.piece_of); ++i) {
    if (!places.insert({heap.piece_of[i], heap.drawing.points[i]}).second) return true;
  }
  return std::any_of(lines.begin(), lines.end(), [](const auto& entry) { return entry.second.size() > 1; });
}

/// A cut through lines leaves two loose ends. Those between two tags are left to the tracing, which joins them by
/// place.
void join_loose_ends(const Heap& heap, Groups& copies) {
  std::vector<std::vector<const Drawing::Cell*>> ending(heap.piece_of.size());
  for (const Drawing::Cell& line : heap.drawing.lines) {
    for (const int end : {line.points.front(), line.points.back()}) ending[end].push_back(&line);
  }
  std::map<std::tuple<Vec2, std::string, std::optional<int>>, std::vector<int>> loose;
  for (int i = 0; i < count(ending); ++i) {
    if (ending[i].size() == 1) loose[{heap.drawing.points[i], ending[i][0]->tag, ending[i][0]->body}].push_back(i);
  }
  for (const auto& [key, ends] : loose) {
    if (ends.size() == 2 && heap.piece_of[ends[0]] != heap.piece_of[ends[1]]) copies.join(ends[0], ends[1]);
  }
}

/// A cut through surfaces leaves two sides on each other, and may part a line from its side.
void join_sides(const Heap& heap, Groups& copies) {
  const auto join = [&](const CellEdge& a, const CellEdge& b) {
    if (heap.piece_of[a.points[0]] == heap.piece_of[b.points[0]]) return;
    for (const int end : {0, 1}) copies.join(a.points[end], b.points[end]);
  };
  auto lines_at = by_place(heap.drawing, heap.drawing.lines, false);
  const bool own_points = has_own_points(heap, lines_at);
  for (auto& [place, sides] : by_place(heap.drawing, heap.drawing.surfaces, true)) {
    std::vector<CellEdge>& lines = lines_at[place];
    const Drawing::Cell& a = *sides.front().cell;
    const Drawing::Cell& b = *sides.back().cell;
    const bool one_surface = a.tag == b.tag && a.body == b.body;
    // Where bodies touch with points of their own, each has its line. A curve that they share has one.
    if (!own_points || lines.size() == 1 || (lines.empty() && one_surface)) join(sides.front(), sides.back());
    for (auto line = lines.begin(); line != lines.end();) {
      const auto has_line = [&](const CellEdge& side) { return side.points == line->points; };
      line = std::erase_if(sides, has_line) > 0 ? lines.erase(line) : line + 1;
    }
    for (int k = 0; k < std::min(count(lines), count(sides)); ++k) join(lines[k], sides[k]);
  }
}

}  // namespace

Drawing join_pieces(const std::vector<Drawing>& pieces) {
  Heap heap = heap_up(pieces);
  Groups copies(count(heap.piece_of));
  join_sides(heap, copies);
  if (heap.drawing.surfaces.empty()) join_loose_ends(heap, copies);
  for (auto* cells : {&heap.drawing.lines, &heap.drawing.surfaces}) {
    for (Drawing::Cell& cell : *cells) {
      for (int& point : cell.points) point = copies.find(point);
    }
  }
  return std::move(heap.drawing);
}

}  // namespace sgbem
