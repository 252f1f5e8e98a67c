#include "solver/contact/pairing/segmentation.h"

#include "solver/geometry/outline/element_geometry.h"
#include "solver/geometry/outline/polygon.h"

namespace sgbem {
namespace {

/// Angle in radians within which a normal snaps onto a symmetry line. It exceeds the error of a curve's end normal.
constexpr double symmetry_snap_angle = 0.05;
/// Minimum length of a mortar segment, as a fraction of the element. Shorter ones are rounding artefacts.
constexpr double min_segment_length = 1e-9;
/// Fraction of an element by which two adjacent segments may overlap before the nearer one hides the other.
constexpr double segment_overlap_tolerance = 1e-6;
/// A difference of two gaps, in element lengths, that small strains cannot close.
constexpr double wide_gap = 0.1;

using Segment = Segmentation::Segment;
using SideNodes = std::array<Segmentation::NonMortarNode, 2>;

Vec2 snapped(Vec2 normal, const Restraint& restraint) {
  if (restraint.rank != 1 || std::abs(dot(normal, restraint.direction)) > symmetry_snap_angle) return normal;
  return cross(restraint.direction, normal) > 0 ? left(restraint.direction) : -left(restraint.direction);
}

/// Returns the mortar segment cut from `opposite` by the normals at a non-mortar element's two ends, if there is one.
std::optional<Segment> project_segment(const Mesh& mesh, const SideNodes& side_nodes, int opposite) {
  const auto ahead = [&](int side_node, int end) {
    return cross(side_nodes[side_node].normal, mesh.end(opposite, end) - mesh.nodes[side_nodes[side_node].node].place);
  };
  // The mortar element runs in the reverse direction, so its start lies further along the non-mortar element.
  const double start_0 = ahead(0, 0);
  const double end_1 = ahead(1, 1);
  if (start_0 <= 0 || end_1 >= 0) return std::nullopt;
  const double start_1 = ahead(1, 0);
  const double end_0 = ahead(0, 1);
  const Segment found{opposite,
                      {end_0 < 0 ? 0 : end_0 / (end_0 - end_1), start_1 > 0 ? 1 : start_0 / (start_0 - start_1)},
                      {end_0 < 0 ? start_0 / (start_0 - end_0) : 1, start_1 > 0 ? start_1 / (start_1 - end_1) : 0}};
  return found.xi[1] - found.xi[0] > min_segment_length ? std::optional(found) : std::nullopt;
}

/// Returns the interval, projected onto `direction`, that the smooth edge through `element` covers. The edge is
/// followed for about the distance `reach` each way.
std::pair<double, double> extent_of_edge(const Mesh& mesh, int element, Vec2 direction, double reach) {
  std::pair range{infinity, -infinity};
  for (const int which : {0, 1}) {
    int e = element;
    do {
      const Mesh::Node& node = mesh.nodes[mesh.elements[e].nodes[which]];
      range = {std::min(range.first, dot(node.place, direction)), std::max(range.second, dot(node.place, direction))};
      const bool is_far = std::abs(dot(node.place - mesh.end(element, which), direction)) > reach;
      e = is_sharp(node) || is_far ? element : mesh.neighbour(e, which);
    } while (e != element);
  }
  return range;
}

/// Whether the apparent penetration `depth` of two edges exceeds their tangential overlap, as for the two treads of a
/// step whose risers interfere. Such edges are not in contact.
bool is_false_penetration(const Mesh& mesh, int element, int opposite, double depth) {
  const double reach = 2 * depth / min_facing_cosine;
  const auto [own_from, own_to] = extent_of_edge(mesh, element, mesh.elements[element].tangent, reach);
  const auto [from, to] = extent_of_edge(mesh, opposite, mesh.elements[element].tangent, reach);
  return depth > std::min(own_to, to) - std::max(own_from, from);
}

/// Whether a segment between two elements of one body spans material, and not a slot, in the drawing. Strains are
/// small, so the answer holds for any placement of the body, even once the slot's walls penetrate each other.
bool spans_material(const Mesh& mesh, int element, const Segment& segment) {
  const auto drawn = [&](int e) {
    const auto [from, to] = mesh.elements[e].nodes;
    return Span(mesh.nodes[from].position, mesh.nodes[to].position, mesh.elements[e].tilts);
  };
  const Span own = drawn(element);
  const Span other = drawn(segment.opposite);
  const double xi = std::midpoint(segment.xi[0], segment.xi[1]);
  const double other_xi = std::midpoint(segment.opposite_xi[0], segment.opposite_xi[1]);
  const Vec2 across = other.at(other_xi) - own.at(xi);
  return dot(across, own.normal(xi) - other.normal(other_xi)) / 2 < -(mesh.tolerance + own.sag() + other.sag());
}

/// Returns 1 if the mortar side recedes in a step between two consecutive segments, as behind the corner of a tooth.
/// Returns -1 if it comes closer, and otherwise 0.
int step_between(const Mesh& mesh, const Mesh::Element& own, const Segment& first, const Segment& second) {
  const double height = dot(own.normal, mesh.on_chord(second.opposite, second.opposite_xi[0]) -
                                            mesh.on_chord(first.opposite, first.opposite_xi[1]));
  return std::abs(height) <= wide_gap * own.length ? 0 : (height > 0 ? 1 : -1);
}

/// Removes the segments of an element that lie behind a step. Otherwise a part of its force would act across the gap.
std::vector<Segment> without_recesses(const Mesh& mesh, int element, const std::vector<Segment>& segments) {
  std::vector<Segment> kept;
  for (int first = 0, entry = 0, k = 0; k < count(segments); ++k) {
    const bool is_last = k + 1 == count(segments);
    const int exit = is_last ? 0 : step_between(mesh, mesh.elements[element], segments[k], segments[k + 1]);
    if (exit == 0 && !is_last) continue;
    if (entry <= 0 && exit >= 0) kept.insert(kept.end(), segments.begin() + first, segments.begin() + k + 1);
    std::tie(first, entry) = std::pair(k + 1, exit);
  }
  return kept;
}

/// Gives two adjacent elements a non-mortar node each where the mortar side has a step between them.
void split_nodes_at_steps(const Mesh& mesh, Segmentation& layout) {
  std::vector<const Segment*> ending(layout.side_nodes.size());
  for (const Segmentation::Element& element : layout.elements) {
    if (!element.segments.empty()) ending[element.side_nodes[1]] = &element.segments.back();
  }
  for (Segmentation::Element& element : layout.elements) {
    const Segment* before = ending[element.side_nodes[0]];
    if (before == nullptr || element.segments.empty() ||
        step_between(mesh, mesh.elements[element.element], *before, element.segments.front()) == 0)
      continue;
    layout.side_nodes.push_back(layout.side_nodes[element.side_nodes[0]]);
    element.side_nodes[0] = count(layout.side_nodes) - 1;
  }
}

/// Returns the mortar segments of a non-mortar element, in order. Where several mortar elements cover the same part,
/// only the nearest is kept. Elements beyond the far side of the non-mortar body are ignored.
std::vector<Segment> visible_segments(const Mesh& mesh, int element, const SideNodes& side_nodes,
                                      const ElementSearch& other, const std::vector<Chamfer>& chamfers,
                                      ThicknessCache& depths) {
  const Mesh::Element& own = mesh.elements[element];
  // Beside an indenting corner, two elements are paired if each faces the other along the common normal.
  const Vec2 common = side_nodes[0].normal;
  const bool at_tip = side_nodes[0].tip >= 0 && side_nodes[1].tip >= 0;
  const auto faces = [&](int opposite) {
    const Vec2 opposite_normal = mesh.elements[opposite].normal;
    const bool chamfer = chamfers[element] == Chamfer::sharp || chamfers[opposite] == Chamfer::sharp;
    return at_tip ? std::min(dot(own.normal, common), -dot(opposite_normal, common)) > min_tip_facing_cosine
                  : dot(own.normal, opposite_normal) <= -(chamfer ? min_chamfer_cosine : min_facing_cosine);
  };
  std::vector<std::pair<double, Segment>> found;
  const std::array places{mesh.nodes[side_nodes[0].node].place, mesh.nodes[side_nodes[1].node].place};
  for (const int opposite : other.between(places, {side_nodes[0].normal, side_nodes[1].normal})) {
    if (!faces(opposite)) continue;
    const std::optional<Segment> part = project_segment(mesh, side_nodes, opposite);
    if (!part) continue;
    const double gap = dot(at_tip ? common : own.normal,
                           mesh.on_chord(opposite, std::midpoint(part->opposite_xi[0], part->opposite_xi[1])) -
                               mesh.on_chord(element, std::midpoint(part->xi[0], part->xi[1])));
    const bool is_self_contact = own.body == mesh.elements[opposite].body;
    if (is_self_contact ? spans_material(mesh, element, *part) : depths.is_beyond_body(element, -gap)) continue;
    if (-gap > own.length * (part->xi[1] - part->xi[0]) && is_false_penetration(mesh, element, opposite, -gap))
      continue;
    found.emplace_back(gap, *part);
  }
  std::sort(found.begin(), found.end(), [](const auto& a, const auto& b) { return a.first < b.first; });
  std::vector<Segment> visible;
  for (const auto& candidate : found) {
    const std::array<double, 2>& xi = candidate.second.xi;
    const auto hides = [&](const Segment& nearer) {
      return std::min(xi[1], nearer.xi[1]) - std::max(xi[0], nearer.xi[0]) > segment_overlap_tolerance;
    };
    if (std::none_of(visible.begin(), visible.end(), hides)) visible.push_back(candidate.second);
  }
  std::sort(visible.begin(), visible.end(), [](const auto& a, const auto& b) { return a.xi < b.xi; });
  return without_recesses(mesh, element, visible);
}

}  // namespace

double relative_fineness(const Mesh& mesh, const std::vector<int>& edge, const std::vector<int>& other) {
  struct SizeRatio {
    double distance, length, ratio;
  };
  std::vector<SizeRatio> ratios;
  double closest = infinity;
  const ElementSearch candidates(mesh, other);
  for (const int e : edge) {
    const Mesh::Element& own = mesh.elements[e];
    const Vec2 middle = mesh.on_chord(e, 0.5);
    const int f = candidates.nearest(middle, own.normal);
    if (f < 0) continue;
    const double distance = distance_to_segment(middle, mesh.end(f, 0), mesh.end(f, 1));
    ratios.push_back({distance, own.length, mesh.elements[f].length / own.length});
    closest = std::min(closest, distance);
  }
  double sum = 0;
  double total = tiny;
  for (const SizeRatio& entry : ratios) {
    const double weight = 1 / (1 + std::pow((entry.distance - closest) / (wide_gap * entry.length), 2));
    sum += weight * std::log(entry.ratio);
    total += weight;
  }
  return sum / total;
}

Segmentation find_segments(const Mesh& mesh, const std::vector<int>& non_mortar, const std::vector<int>& other,
                           const std::vector<Restraint>& restraints, const NormalRule& rule, ThicknessCache& depths) {
  Segmentation layout{.tips = find_tips(mesh, non_mortar, other)};
  for (const Tip& tip : find_tips(mesh, other, non_mortar)) layout.tips.push_back(tip);
  const std::vector<Chamfer> chamfers = find_chamfers(mesh, layout.tips);
  const ElementSearch candidates(mesh, other);
  const CommonNormals normals(mesh, non_mortar, candidates, layout.tips, chamfers, rule);
  std::map<int, int> side_node_at;
  const auto side_node = [&](int element, int which) {
    const int index = mesh.elements[element].nodes[which];
    const bool shared = normals.continues(element, which);
    if (shared && !side_node_at.try_emplace(index, count(layout.side_nodes)).second) return side_node_at[index];
    const auto [normal, tip] = normals.at(element, which);
    // A straight edge's normal is exact, as on a taper that ends at a support.
    const bool is_exact =
        mesh.elements[element].curvature == 0 && norm(normal - mesh.elements[element].normal) < min_segment_length;
    layout.side_nodes.push_back({index, is_exact ? normal : snapped(normal, restraints[index]), tip});
    return count(layout.side_nodes) - 1;
  };
  for (const std::vector<int>& chain : chains(mesh, non_mortar, true)) {
    for (const int e : chain) {
      const std::array ends{side_node(e, 0), side_node(e, 1)};
      layout.elements.push_back({e, ends,
                                 visible_segments(mesh, e, {layout.side_nodes[ends[0]], layout.side_nodes[ends[1]]},
                                                  candidates, chamfers, depths)});
    }
  }
  split_nodes_at_steps(mesh, layout);
  return layout;
}

}  // namespace sgbem
