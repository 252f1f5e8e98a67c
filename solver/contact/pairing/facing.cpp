#include "solver/contact/pairing/facing.h"

#include <map>

#include "solver/geometry/outline/polygon.h"
#include "solver/geometry/outline/spans.h"
#include "solver/geometry/outline/thickness.h"

namespace sgbem {
namespace {

/// A normal within this many radians of a symmetry line is turned onto it. A curve's end normal is off by less.
constexpr double symmetry_snap = 0.05;

/// Overlaps shorter than this fraction of an element are rounding. Two that meet may overlap by the second figure.
constexpr double sliver = 1e-9;
constexpr double seam = 1e-6;

/// An element's say in which side is finer halves when its gap is this fraction of its length beyond the least gap,
/// since contacts close far less than an element.
constexpr double voting_gap = 0.1;

Vec2 snapped(Vec2 normal, const Restraint& restraint) {
  if (restraint.rank != 1 || std::abs(dot(normal, restraint.direction)) > symmetry_snap) return normal;
  return cross(restraint.direction, normal) > 0 ? left(restraint.direction) : -left(restraint.direction);
}

/// The part of `opposite` between the normals at the element's two stations.
std::optional<Facing::Overlap> overlap(const Mesh& mesh, const std::array<Facing::NonMortarNode, 2>& stations,
                                       int opposite) {
  const auto ahead = [&](int station, int end) {
    return cross(stations[station].normal, mesh.end(opposite, end) - mesh.nodes[stations[station].node].place);
  };
  // The opposite element runs backwards: its start is the end that lies further ahead.
  const double start_0 = ahead(0, 0);
  const double end_1 = ahead(1, 1);
  if (start_0 <= 0 || end_1 >= 0) return std::nullopt;
  const double start_1 = ahead(1, 0);
  const double end_0 = ahead(0, 1);
  const Facing::Overlap found{
      opposite,
      {end_0 < 0 ? 0 : end_0 / (end_0 - end_1), start_1 > 0 ? 1 : start_0 / (start_0 - start_1)},
      {end_0 < 0 ? start_0 / (start_0 - end_0) : 1, start_1 > 0 ? start_1 / (start_1 - end_1) : 0}};
  return found.xi[1] - found.xi[0] > sliver ? std::optional(found) : std::nullopt;
}

/// The range along a direction of the smooth edge that an element is part of, followed for about the length
/// `reach` to each side.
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

/// Whether two edges lie further behind each other than they run side by side, as the two treads of a step do when its
/// risers interfere. They do not touch each other.
bool only_graze(const Mesh& mesh, int element, int opposite, double depth) {
  const double reach = 2 * depth / least_facing;
  const auto [own_from, own_to] = extent_of_edge(mesh, element, mesh.elements[element].tangent, reach);
  const auto [from, to] = extent_of_edge(mesh, opposite, mesh.elements[element].tangent, reach);
  return depth > std::min(own_to, to) - std::max(own_from, from);
}

/// Keeps the nearest of edges that lie behind each other, and none that lies beyond the non-mortar side's own far side.
std::vector<Facing::Overlap> visible_overlaps(const Mesh& mesh, int element,
                                              const std::array<Facing::NonMortarNode, 2>& stations,
                                              const Candidates& other, const std::vector<Chamfer>& chamfers,
                                              Depths& depths) {
  const Mesh::Element& own = mesh.elements[element];
  // Beside a pointed tip, two faces meet if each is turned toward the other along the common normal.
  const Vec2 common = stations[0].normal;
  const bool at_tip = stations[0].tip >= 0 && stations[1].tip >= 0;
  const auto faces = [&](int opposite) {
    const Vec2 theirs = mesh.elements[opposite].normal;
    const bool chamfer = chamfers[element] == Chamfer::sharp || chamfers[opposite] == Chamfer::sharp;
    return at_tip ? std::min(dot(own.normal, common), -dot(theirs, common)) > least_facing_at_tip
                  : dot(own.normal, theirs) <= -(chamfer ? chamfer_facing : least_facing);
  };
  std::vector<std::pair<double, Facing::Overlap>> found;
  const std::array places{mesh.nodes[stations[0].node].place, mesh.nodes[stations[1].node].place};
  for (const int opposite : other.between(places, {stations[0].normal, stations[1].normal})) {
    if (!faces(opposite)) continue;
    const std::optional<Facing::Overlap> part = overlap(mesh, stations, opposite);
    if (!part) continue;
    const double gap = dot(at_tip ? common : own.normal,
                           mesh.on_chord(opposite, std::midpoint(part->opposite_xi[0], part->opposite_xi[1])) -
                               mesh.on_chord(element, std::midpoint(part->xi[0], part->xi[1])));
    if (depths.is_beyond_body(element, -gap)) continue;
    if (-gap > own.length * (part->xi[1] - part->xi[0]) && only_graze(mesh, element, opposite, -gap)) continue;
    found.emplace_back(gap, *part);
  }
  std::sort(found.begin(), found.end(), [](const auto& a, const auto& b) { return a.first < b.first; });
  std::vector<Facing::Overlap> visible;
  for (const auto& candidate : found) {
    const std::array<double, 2>& xi = candidate.second.xi;
    const auto hides = [&](const Facing::Overlap& nearer) {
      return std::min(xi[1], nearer.xi[1]) - std::max(xi[0], nearer.xi[0]) > seam;
    };
    if (std::none_of(visible.begin(), visible.end(), hides)) visible.push_back(candidate.second);
  }
  std::sort(visible.begin(), visible.end(), [](const auto& a, const auto& b) { return a.xi < b.xi; });
  return visible;
}

}  // namespace

double fineness(const Mesh& mesh, const std::vector<int>& edge, const std::vector<int>& other) {
  struct Vote {
    double distance, length, ratio;
  };
  std::vector<Vote> votes;
  double closest = infinity;
  const Candidates candidates(mesh, other);
  for (const int e : edge) {
    const Mesh::Element& own = mesh.elements[e];
    const Vec2 middle = mesh.on_chord(e, 0.5);
    const int f = candidates.nearest(middle, own.normal);
    if (f < 0) continue;
    const double distance = distance_to_segment(middle, mesh.end(f, 0), mesh.end(f, 1));
    votes.push_back({distance, own.length, mesh.elements[f].length / own.length});
    closest = std::min(closest, distance);
  }
  double sum = 0;
  double total = std::numeric_limits<double>::min();
  for (const Vote& vote : votes) {
    const double weight = 1 / (1 + std::pow((vote.distance - closest) / (voting_gap * vote.length), 2));
    sum += weight * std::log(vote.ratio);
    total += weight;
  }
  return sum / total;
}

double distance_along(const Mesh& mesh, Vec2 from, Vec2 direction, int element) {
  return span_of(mesh, element).distance_along(from, direction, least_facing_at_tip / 2);
}

Facing find_facing(const Mesh& mesh, const std::vector<int>& non_mortar, const std::vector<int>& other,
                   const std::vector<Restraint>& restraints, const NormalRule& rule) {
  Facing facing{.tips = find_tips(mesh, non_mortar, other)};
  for (const Tip& tip : find_tips(mesh, other, non_mortar)) facing.tips.push_back(tip);
  const std::vector<Chamfer> chamfers = find_chamfers(mesh, facing.tips);
  const Candidates candidates(mesh, other);
  Depths depths(mesh);
  const CommonNormals normals(mesh, non_mortar, candidates, facing.tips, chamfers, rule);
  std::map<int, int> station_at;
  const auto station = [&](int element, int which) {
    const int index = mesh.elements[element].nodes[which];
    const bool shared = normals.goes_on(element, which);
    if (shared && !station_at.try_emplace(index, count(facing.stations)).second) return station_at[index];
    const auto [normal, tip] = normals.at(element, which);
    facing.stations.push_back({index, snapped(normal, restraints[index]), tip});
    return count(facing.stations) - 1;
  };
  for (const std::vector<int>& chain : chains(mesh, non_mortar, true)) {
    for (const int e : chain) {
      const std::array ends{station(e, 0), station(e, 1)};
      facing.elements.push_back({e, ends,
                                 visible_overlaps(mesh, e, {facing.stations[ends[0]], facing.stations[ends[1]]},
                                                  candidates, chamfers, depths)});
    }
  }
  return facing;
}

}  // namespace sgbem
