#include "solver/geometry/outline/outline.h"

#include <set>
#include <tuple>
#include <utility>

#include "solver/base/error.h"
#include "solver/base/limits.h"
#include "solver/base/text.h"
#include "solver/geometry/outline/axis.h"
#include "solver/geometry/outline/polygon.h"
#include "solver/geometry/outline/topology.h"

namespace sgbem {
namespace {

/// Points coincide if their distance is below this fraction of the diagonal of the model's bounding box.
constexpr double coincidence_tolerance = 1e-9;
/// Allowed variation of z, relative to the model's size. It admits a drawing that was rotated in single precision.
constexpr double planarity_tolerance = 1e-6;
/// Maximum distance of a point from the origin, so that a product of four lengths cannot overflow a double.
constexpr double max_coordinate = 1e30;

/// Returns the indices of the points that cells refer to. Throws if there are none, or if one is invalid.
std::vector<int> used_points(const Drawing& drawing) {
  std::vector<int> used;
  for (const auto* cells : {&drawing.lines, &drawing.surfaces}) {
    for (const Drawing::Cell& cell : *cells) used.insert(used.end(), cell.points.begin(), cell.points.end());
  }
  for (const int point : used) {
    if (point < 0 || point >= count(drawing.points)) {
      throw Error("A cell of the input uses point " + std::to_string(point) +
                  ", which does not exist. The file is "
                  "damaged: write it again.");
    }
    if (!(norm(drawing.points[point]) < max_coordinate)) {
      throw Error("Point " + std::to_string(point) + " of the input is at " + to_text(drawing.points[point]) +
                  ", which is not finite or too far out. Give it ordinary coordinates.");
    }
  }
  if (used.empty()) {
    throw Error("The input has no line or surface cells. Give the outlines of the bodies as lines or polylines.");
  }
  return used;
}

double common_height(const Drawing& drawing, const std::vector<int>& used, double size) {
  if (drawing.heights.size() != drawing.points.size()) return 0;
  const double height = drawing.heights[used[0]];
  for (const int point : used) {
    if (!(std::abs(drawing.heights[point] - height) <=
          planarity_tolerance * size + 2 * drawing.precision * std::abs(height))) {
      throw Error("The outline leaves its plane at " + to_text(drawing.points[point]) + ": z is " +
                  to_text(drawing.heights[point]) + " there and " + to_text(height) + " at " +
                  to_text(drawing.points[used[0]]) + ". Draw it in one plane z = constant.");
    }
  }
  return height;
}

/// Returns an outline without bodies, with the height, rounding error and tolerance of the drawing.
Outline measure(const Drawing& drawing) {
  const std::vector<int> used = used_points(drawing);
  Box box;
  for (const int point : used) box.add(drawing.points[point]);
  Outline outline;
  outline.height = common_height(drawing, used, box.diagonal());
  if (box.diagonal() < 1 / max_coordinate) {
    throw Error("All points of the input are at " + to_text(box.low) + ". Draw outlines that enclose an area.");
  }
  outline.rounding = drawing.precision * std::max({-box.low.x, -box.low.y, box.high.x, box.high.y});
  outline.tolerance = coincidence_tolerance * box.diagonal() + 2 * outline.rounding;
  return outline;
}

std::string lowest_tag(const BodyOutline& body) {
  std::set<std::string> tags;
  for (const Loop& loop : body.loops) {
    for (const Loop::Edge& edge : loop.edges) tags.insert(edge.tag);
  }
  return *std::min_element(tags.begin(), tags.end(), tag_less);
}

/// Assigns unused numbers to the unnumbered bodies, in the order of their lowest tags.
void number_bodies(Outline& outline) {
  std::vector<std::pair<std::string, BodyOutline*>> unnumbered;
  std::set<int> taken;
  for (BodyOutline& body : outline.bodies) {
    if (const std::optional<int> number = body.loops[0].body) {
      taken.insert(body.number = *number);
    } else {
      unnumbered.emplace_back(lowest_tag(body), &body);
    }
  }
  std::ranges::stable_sort(unnumbered, [](const auto& a, const auto& b) { return tag_less(a.first, b.first); });
  int next = 1;
  for (const auto& [tag, body] : unnumbered) {
    while (taken.contains(next)) ++next;
    body->number = next++;
  }
}

/// If the slit `hole` ends on the loop `other`, inserts it there as an edge crack and returns true.
bool splice_slit(Loop& hole, Loop& other, double tolerance) {
  for (int i = 0; i < count(hole.edges); ++i) {
    const Vec2 mouth = hole.points[i];
    const Vec2 back = hole.points[(i + count(hole.edges) - 1) % count(hole.edges)] - mouth;
    const Vec2 ahead = hole.end_of(i) - mouth;
    if (dot(back, ahead) <= 0 || std::abs(cross(back, ahead)) > tolerance * std::max(norm(back), norm(ahead))) continue;
    for (int k = 0; k < count(other.edges); ++k) {
      const Vec2 from = other.points[k];
      const Vec2 to = other.end_of(k);
      if (distance_to_segment(mouth, from, to) > tolerance || cross(to - from, ahead) <= 0) continue;
      std::rotate(hole.points.begin(), hole.points.begin() + i, hole.points.end());
      std::rotate(hole.edges.begin(), hole.edges.begin() + i, hole.edges.end());
      if (norm(mouth - from) > tolerance && norm(mouth - to) > tolerance) {  // the mouth splits the edge
        hole.points.push_back(mouth);
        hole.edges.push_back(other.edges[k]);
      }
      const int at = norm(mouth - from) > tolerance ? k + 1 : k;
      other.points.insert(other.points.begin() + at, hole.points.begin(), hole.points.end());
      other.edges.insert(other.edges.begin() + at, hole.edges.begin(), hole.edges.end());
      return true;
    }
  }
  return false;
}

/// Separate lines that meet at a crack's mouth are traced as a closed slit, whose mouth could not open. This opens it.
void open_crack_mouths(std::vector<Loop>& loops, double tolerance) {
  for (int h = count(loops) - 1; h > 0; --h) {
    const auto opens_into = [&](Loop& other) { return &other != &loops[h] && splice_slit(loops[h], other, tolerance); };
    const bool is_slit = std::abs(signed_area(loops[h].points)) <= tolerance * bounds(loops[h].points).diagonal();
    if (is_slit && std::ranges::any_of(loops, opens_into)) loops.erase(loops.begin() + h);
  }
}

}  // namespace

bool Loop::Edge::has_tag(const std::string& name) const { return tag == name || contains(other_tags, name); }

void Loop::Edge::add_tag(const std::string& name, bool first) {
  if (!has_tag(name)) other_tags.push_back(first ? std::exchange(tag, name) : name);
}

void Loop::reverse() {
  std::reverse(points.begin() + (closed() ? 1 : 0), points.end());
  std::reverse(edges.begin(), edges.end());
  for (Edge& edge : edges) std::swap(edge.marks[0], edge.marks[1]);
}

std::vector<std::string> Outline::tags() const {
  std::set<std::string> found;
  for (const BodyOutline& body : bodies) {
    for (const Loop& loop : body.loops) {
      for (const Loop::Edge& edge : loop.edges) {
        found.insert(edge.tag);
        found.insert(edge.other_tags.begin(), edge.other_tags.end());
      }
    }
  }
  std::vector<std::string> sorted(found.begin(), found.end());
  std::sort(sorted.begin(), sorted.end(), tag_less);
  return sorted;
}

int Outline::elements() const {
  int total = 0;
  for (const BodyOutline& body : bodies) {
    for (const Loop& loop : body.loops) total += count(loop.edges);
  }
  return total;
}

void put_in_order(Outline& outline) {
  for (BodyOutline& body : outline.bodies) {
    for (Loop& loop : body.loops) {
      if (loop.closed()) {
        const auto start = std::min_element(loop.points.begin(), loop.points.end()) - loop.points.begin();
        std::rotate(loop.points.begin(), loop.points.begin() + start, loop.points.end());
        std::rotate(loop.edges.begin(), loop.edges.begin() + start, loop.edges.end());
      } else if (loop.points.back() < loop.points.front()) {
        loop.reverse();
      }
    }
    std::ranges::sort(body.loops.begin() + 1, body.loops.end(), {}, &Loop::points);
  }
  std::ranges::sort(outline.bodies, {}, [](const BodyOutline& b) { return std::tie(b.number, b.loops[0].points); });
}

Outline read_outline(const Drawing& drawing) { return read_shapes(drawing, max_model_elements); }

Outline read_shapes(const Drawing& drawing, int most_segments, bool revolved) {
  Outline outline = measure(drawing);
  std::vector<Drawing::Cell> loose_lines = drawing.lines;
  if (!drawing.surfaces.empty()) outline.bodies = trace_surfaces(drawing, outline.tolerance, loose_lines);
  outline.from_surfaces = drawing.from_surfaces || !outline.bodies.empty();
  std::vector<Loop> loops = trace_lines(drawing, loose_lines, outline.tolerance, revolved);
  if (revolved) close_on_axis(loops, outline.tolerance);
  double elements = outline.elements();
  for (const Loop& loop : loops) elements += count(loop.edges);
  require_element_count(elements, most_segments);
  if (elements == 0) {
    throw Error(
        "Every cell of the input has zero size. Draw outlines that enclose an area, in double precision if "
        "they are far from the origin.");
  }
  for (const Loop& loop : loops) check_crossings({loop}, outline.tolerance);
  for (BodyOutline& body : nest(std::move(loops), outline.tolerance)) outline.bodies.push_back(std::move(body));
  for (BodyOutline& body : outline.bodies) {
    check_body(body, outline.tolerance);
    open_crack_mouths(body.loops, outline.tolerance);
  }
  put_in_order(outline);
  number_bodies(outline);
  put_in_order(outline);
  return outline;
}

}  // namespace sgbem
