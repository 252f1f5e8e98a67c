#include "solver/contact/pairing/normals.h"

#include <utility>

#include "solver/contact/pairing/segmentation.h"
#include "solver/geometry/outline/element_geometry.h"

namespace sgbem {
namespace {

/// Maximum relative difference in curvature at which a convex and a concave edge count as conforming. Conforming
/// contact spreads over a wide angle, where Hertz's theory does not hold.
constexpr double max_conforming_mismatch = 0.31;
/// Offset from a corner along each of its faces, in element lengths, of the point from which the opposite element is
/// sought. In a notch, each face then finds the wall on its own side.
constexpr double corner_search_offset = 1e-3;
/// Minimum cosine (13 degrees) between the normals of two smooth edges that are in contact.
constexpr double min_contact_cosine = 0.974;
/// Minimum number of sign changes of the curvature for which an edge without sharp corners counts as rough (wavy).
constexpr int min_rough_inflections = 8;

/// Returns the distance from `place` to the nearest sharp convex corner near `element`, or infinity if there is none.
double distance_to_corner(const Mesh& mesh, int element, Vec2 place) {
  constexpr int max_steps = 4;  // number of elements searched in each direction
  double nearest = infinity;
  for (const int which : {0, 1}) {
    for (int e = element, step = 0; step < max_steps && e >= 0; e = mesh.neighbour(e, which), ++step) {
      const Mesh::Node& node = mesh.nodes[mesh.elements[e].nodes[which]];
      if (is_sharp(node) && node.turn > 0) nearest = std::min(nearest, norm(node.place - place));
    }
  }
  return nearest;
}

/// Returns the curvature averaged around an element, which is insensitive to rounding of individual coordinates.
double mean_curvature(const Mesh& mesh, int element) {
  constexpr int max_steps = 2;  // number of elements on each side: enough to average, but still local
  double turning_angle = 0;
  double length = 0;
  for (const int which : {0, 1}) {
    for (int e = element, step = 0; step <= max_steps && mesh.elements[e].curvature != 0; ++step) {
      turning_angle += mesh.elements[e].curvature * mesh.elements[e].length;
      length += mesh.elements[e].length;
      if (mesh.nodes[mesh.elements[e].nodes[which]].corner) break;
      e = mesh.neighbour(e, which);
    }
  }
  return length > 0 ? turning_angle / length : 0;
}

/// Returns the curve's normal at the closest-point projection of `place`, near `element`. It is clamped at a corner.
Vec2 normal_at_projection(const Mesh& mesh, int element, Vec2 place) {
  double xi = span_of(mesh, element).foot(place);
  for (const int end : {0, 1}) {
    // The projection onto the curve may lie on a neighbour of the element that has the nearest chord.
    for (int steps = 0; steps < 2 && (end == 0 ? xi < 0 : xi > 1); ++steps) {
      if (mesh.nodes[mesh.elements[element].nodes[end]].corner) break;
      element = mesh.neighbour(element, end);
      xi = span_of(mesh, element).foot(place);
    }
  }
  return mesh.arc_normal(element, std::clamp(xi, 0.0, 1.0));
}

}  // namespace

std::vector<double> roughness_of(const Mesh& mesh) {
  std::vector<double> roughness(mesh.elements.size());
  for (int first = 0, end = 0; first < count(mesh.elements); first = end) {
    double turning_angle = 0;
    double length = 0;
    double last = 0;
    int inflections = 0;
    do {
      const Mesh::Element& element = mesh.elements[end++];
      turning_angle += std::abs(element.curvature) * element.length;
      length += element.length;
      inflections += element.curvature * last < 0 ? 1 : 0;
      last = element.curvature != 0 ? element.curvature : last;
    } while (mesh.neighbour(end - 1, 1) == end && !is_sharp(mesh.nodes[mesh.elements[end].nodes[0]]));
    if (inflections >= min_rough_inflections)
      std::fill(roughness.begin() + first, roughness.begin() + end, turning_angle / length);
  }
  return roughness;
}

CommonNormals::CommonNormals(const Mesh& mesh, const std::vector<int>& non_mortar, const ElementSearch& other,
                             const std::vector<Tip>& tips, const std::vector<Chamfer>& chamfers, const NormalRule& rule)
    : mesh_(mesh),
      other_(other),
      tips_(tips),
      chamfers_(chamfers),
      rule_(rule),
      on_non_mortar_(mesh.elements.size()),
      tip_of_(mesh.elements.size(), -1) {
  for (const int e : non_mortar) on_non_mortar_[e] = true;
  std::vector<int> furthest_first(tips.size());  // so that corners with smaller gaps overwrite the others
  std::iota(furthest_first.begin(), furthest_first.end(), 0);
  std::ranges::stable_sort(furthest_first, std::greater(),
                           [&](int t) { return tips[t].gap - (tips[t].is_pointed() ? 0 : mesh.tolerance); });
  for (const int t : furthest_first) {
    const Tip& tip = tips[t];
    const bool own = is_non_mortar_tip(tip);
    const std::array flanks{own ? mesh.nodes[tip.corner].before : tip.face,
                            own ? mesh.nodes[tip.corner].after : tip.face};
    for (const int which : {0, 1}) {
      if (flanks[which] < 0 || !on_non_mortar_[flanks[which]]) continue;
      if (tip.is_pointed()) {
        assign_tip(t, flanks[which], which);
      } else if (!own || dot(mesh.elements[flanks[which]].normal, tip.normal) > min_contact_cosine) {
        clear_tip(flanks[which]);
      }
    }
  }
}

/// An edge that lies flat on the other body keeps its own normal, although its corner may point at a further face too.
void CommonNormals::clear_tip(int element) {
  const int tip = std::exchange(tip_of_[element], -1);
  for (const int which : {0, 1}) {
    for (int e = element; tip >= 0 && continues(e, which) && tip_of_[mesh_.neighbour(e, which)] == tip;)
      tip_of_[e = mesh_.neighbour(e, which)] = -1;
  }
}

bool CommonNormals::continues(int element, int which) const {
  return !is_sharp(mesh_.nodes[mesh_.elements[element].nodes[which]]) &&
         on_non_mortar_[mesh_.neighbour(element, which)];
}

/// Lets the indenting corner `tip` set the normal on `element`, and past its end `which` while the gap keeps widening.
void CommonNormals::assign_tip(int tip, int element, int which) {
  tip_of_[element] = tip;
  for (int e = element; continues(e, which);) {
    e = mesh_.neighbour(e, which);
    const Vec2 middle = mesh_.on_chord(e, 0.5);
    const Tip& pointed = tips_[tip];
    const int opposite = other_.nearest(middle, mesh_.elements[e].normal, min_tip_facing_cosine);
    if (e == element || (opposite < 0 && !pointed.on_corner)) return;
    const Vec2 other = !pointed.on_corner ? normal_at_projection(mesh_, opposite, middle)
                                          : (is_non_mortar_tip(pointed) ? -pointed.normal : pointed.normal);
    const double widening = dot(mesh_.elements[e].tangent, other);
    if (which == 1 ? widening <= 0 : widening >= 0) return;
    tip_of_[e] = tip;
  }
}

NormalRule large_sliding_normal_rule(const Model& model, const std::vector<bool>& spins) {
  NormalRule rule{spins};
  for (const Material& material : model.materials) rule.compliances.push_back(material.compliance());
  return rule;
}

/// If just one side is convex and free to rotate, its normal is used alone. Any other normal would miss its axle, and
/// the resulting moment would spin it indefinitely.
double normal_weight(const Mesh& mesh, const NormalRule& rule, int element, int opposite) {
  const auto is_wheel = [&](int e) { return mean_curvature(mesh, e) > 0 && rule.spins[mesh.elements[e].body]; };
  if (is_wheel(element) != is_wheel(opposite)) return is_wheel(element) ? 1 : 0;
  const double other = rule.compliances[mesh.elements[opposite].body];
  return other / (other + rule.compliances[mesh.elements[element].body]);
}

/// Returns the common normal of two smooth edges. Conforming edges have nearly equal normals, and using that of a body
/// that can spin leaves the spin exactly free. A rough edge is weighted by its mean absolute curvature, because weights
/// that varied between asperities would convert slip into jumps of the gap.
Vec2 CommonNormals::smooth_normal(int element, Vec2 own, int opposite, Vec2 other) const {
  const auto curvature_of = [&](int e) {
    return !rule_.roughness.empty() && rule_.roughness[e] > 0 ? rule_.roughness[e] : mean_curvature(mesh_, e);
  };
  const double k_own = curvature_of(element);
  const double k_other = curvature_of(opposite);
  if (k_own * k_other < 0 && std::abs(k_own + k_other) < max_conforming_mismatch * std::abs(k_own - k_other) / 2) {
    const bool own_spins = rule_.spins[mesh_.elements[element].body];
    return (own_spins == rule_.spins[mesh_.elements[opposite].body] ? k_own > 0 : own_spins) ? own : other;
  }
  if (!rule_.compliances.empty()) return unit(lerp(other, own, normal_weight(mesh_, rule_, element, opposite)));
  const double total = std::abs(k_own) + std::abs(k_other);
  return unit(lerp(own, other, total > 0 ? std::abs(k_own) / total : 0.5));
}

CommonNormals::Normal CommonNormals::at(int element, int which) const {
  const Mesh::Node& node = mesh_.nodes[mesh_.elements[element].nodes[which]];
  const bool shared = continues(element, which);
  const int neighbour = mesh_.neighbour(element, which);
  const Vec2 own = shared ? node.normal : mesh_.arc_normal(element, which);
  const int tip = shared && tip_of_[element] < 0 ? tip_of_[neighbour] : tip_of_[element];
  if (tip >= 0 && tips_[tip].on_corner)
    return {is_non_mortar_tip(tips_[tip]) ? tips_[tip].normal : -tips_[tip].normal, tip};
  if (tip >= 0 && !is_non_mortar_tip(tips_[tip])) return {own, tip};
  const Vec2 from =
      shared ? node.place : mesh_.on_chord(element, which == 0 ? corner_search_offset : 1 - corner_search_offset);
  const int opposite = other_.nearest(from, own, tip >= 0 ? min_tip_facing_cosine : min_facing_cosine);
  if (opposite < 0) return {own, tip};
  const Vec2 other = -normal_at_projection(mesh_, opposite, node.place);
  if (tip >= 0) return {other, tip};
  if (chamfers_[element] == Chamfer::shallow || (shared && chamfers_[neighbour] == Chamfer::shallow)) return {other};
  if (chamfers_[opposite] == Chamfer::shallow ||
      (chamfers_[opposite] == Chamfer::sharp && dot(own, other) < min_chamfer_cosine))
    return {own};
  // A curve may end at a corner inside the contact zone. The face beyond the corner has no valid contact normal.
  if (dot(own, other) < min_contact_cosine && !rule_.compliances.empty()) {
    const double own_distance = distance_to_corner(mesh_, element, node.place);
    const double other_distance = distance_to_corner(mesh_, opposite, node.place);
    if (own_distance != other_distance) return {own_distance < other_distance ? other : own};
  }
  const bool use_neighbour =
      shared && std::abs(mean_curvature(mesh_, neighbour)) > std::abs(mean_curvature(mesh_, element));
  return {smooth_normal(use_neighbour ? neighbour : element, own, opposite, other)};
}

}  // namespace sgbem
