#include "solver/contact/pairing/normals.h"

#include "solver/contact/pairing/facing.h"
#include "solver/geometry/outline/spans.h"

namespace sgbem {
namespace {

/// A convex edge conforms to a concave one if their curvatures differ by less than this fraction. The contact then
/// spreads over a wide angle, and Hertz's theory does not hold.
constexpr double conforming = 0.31;

/// At a corner, each face looks for its opposite from this fraction of an element along itself, so that in a notch it
/// finds the face on its own side.
constexpr double along_face = 1e-3;

/// Smooth edges that touch have a cosine above this between their normals, or 13 degrees.
constexpr double parting = 0.974;

/// A smooth edge is rough if its curvature changes its sign this often.
constexpr int rough_inflections = 8;

/// The distance from a place to a sharp, convex corner within a few elements, or infinity.
double way_to_corner(const Mesh& mesh, int element, Vec2 place) {
  constexpr int reach = 4;
  double least = infinity;
  for (const int which : {0, 1}) {
    for (int e = element, step = 0; step < reach && e >= 0; e = mesh.neighbour(e, which), ++step) {
      const Mesh::Node& node = mesh.nodes[mesh.elements[e].nodes[which]];
      if (is_sharp(node) && node.turn > 0) least = std::min(least, norm(node.place - place));
    }
  }
  return least;
}

/// The mean curvature around an element, which the rounding of single points hardly disturbs.
double bend(const Mesh& mesh, int element) {
  constexpr int reach = 2;  // elements to each side: enough to average, and still local
  double turn = 0;
  double length = 0;
  for (const int which : {0, 1}) {
    for (int e = element, step = 0; step <= reach && mesh.elements[e].curvature != 0; ++step) {
      turn += mesh.elements[e].curvature * mesh.elements[e].length;
      length += mesh.elements[e].length;
      if (mesh.nodes[mesh.elements[e].nodes[which]].corner) break;
      e = mesh.neighbour(e, which);
    }
  }
  return length > 0 ? turn / length : 0;
}

/// The normal of an element's curve that passes through a place. Past a corner it is the face's last.
Vec2 normal_towards(const Mesh& mesh, int element, Vec2 place) {
  double xi = span_of(mesh, element).foot(place);
  for (const int end : {0, 1}) {
    // The element with the nearest chord may be next to the one with the foot.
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
    double turn = 0;
    double length = 0;
    double last = 0;
    int inflections = 0;
    do {
      const Mesh::Element& element = mesh.elements[end++];
      turn += std::abs(element.curvature) * element.length;
      length += element.length;
      inflections += element.curvature * last < 0 ? 1 : 0;
      last = element.curvature != 0 ? element.curvature : last;
    } while (mesh.neighbour(end - 1, 1) == end && !is_sharp(mesh.nodes[mesh.elements[end].nodes[0]]));
    if (inflections >= rough_inflections) std::fill(roughness.begin() + first, roughness.begin() + end, turn / length);
  }
  return roughness;
}

CommonNormals::CommonNormals(const Mesh& mesh, const std::vector<int>& non_mortar, const Candidates& other,
                             const std::vector<Tip>& tips, const std::vector<Chamfer>& chamfers, const NormalRule& rule)
    : mesh_(mesh),
      other_(other),
      tips_(tips),
      chamfers_(chamfers),
      rule_(rule),
      roughness_(rule.compliances.empty() ? roughness_of(mesh) : std::vector<double>(mesh.elements.size())),
      on_non_mortar_(mesh.elements.size()),
      tip_of_(mesh.elements.size(), -1) {
  for (const int e : non_mortar) on_non_mortar_[e] = true;
  std::vector<int> furthest_first(tips.size());  // so that the nearer of two tips has the last word
  std::iota(furthest_first.begin(), furthest_first.end(), 0);
  std::stable_sort(furthest_first.begin(), furthest_first.end(),
                   [&](int a, int b) { return tips[a].gap > tips[b].gap; });
  for (const int t : furthest_first) {
    const Tip& tip = tips[t];
    if (!tip.is_pointed()) continue;
    const bool own = has_corner(tip);
    spread(t, own ? mesh.nodes[tip.corner].before : tip.face, 0);
    spread(t, own ? mesh.nodes[tip.corner].after : tip.face, 1);
  }
}

/// Whether the tip's corner is on the non-mortar side.
bool CommonNormals::has_corner(const Tip& tip) const { return !on_non_mortar_[tip.face]; }

bool CommonNormals::goes_on(int element, int which) const {
  return !is_sharp(mesh_.nodes[mesh_.elements[element].nodes[which]]) &&
         on_non_mortar_[mesh_.neighbour(element, which)];
}

/// Gives the tip an element, and those beyond its end `which` while they lead away from the other side.
void CommonNormals::spread(int tip, int element, int which) {
  if (element < 0 || !on_non_mortar_[element]) return;
  tip_of_[element] = tip;
  for (int e = element; goes_on(e, which);) {
    e = mesh_.neighbour(e, which);
    const Vec2 middle = mesh_.on_chord(e, 0.5);
    const Tip& pointed = tips_[tip];
    const int opposite = other_.nearest(middle, mesh_.elements[e].normal, least_facing_at_tip);
    if (e == element || (opposite < 0 && !pointed.on_corner)) return;
    const Vec2 theirs = !pointed.on_corner ? normal_towards(mesh_, opposite, middle)
                                           : (has_corner(pointed) ? -pointed.normal : pointed.normal);
    const double widening = dot(mesh_.elements[e].tangent, theirs);
    if (which == 1 ? widening <= 0 : widening >= 0) return;
    tip_of_[e] = tip;
  }
}

NormalRule rule_for_travel(const Model& model, const std::vector<bool>& spins) {
  NormalRule rule{spins};
  for (const Material& material : model.materials) rule.compliances.push_back(material.compliance());
  return rule;
}

/// A wheel that is free to spin gives the normal alone. Otherwise a node beside its axle would turn it without end.
double own_weight(const Mesh& mesh, const NormalRule& rule, int element, int opposite) {
  const auto is_wheel = [&](int e) { return bend(mesh, e) > 0 && rule.spins[mesh.elements[e].body]; };
  if (is_wheel(element) != is_wheel(opposite)) return is_wheel(element) ? 1 : 0;
  const double theirs = rule.compliances[mesh.elements[opposite].body];
  return theirs / (theirs + rule.compliances[mesh.elements[element].body]);
}

/// Between conforming edges the two normals hardly differ, and that of a body that can spin keeps the spin exactly
/// free. A rough edge counts by its mean curvature: weights that change from bump to bump would turn a slip into steps
/// in the gap.
Vec2 CommonNormals::between_smooth(int element, Vec2 own, int opposite, Vec2 theirs) const {
  const auto bend_of = [&](int e) { return roughness_[e] > 0 ? roughness_[e] : bend(mesh_, e); };
  const double mine = bend_of(element);
  const double yours = bend_of(opposite);
  if (mine * yours < 0 && std::abs(mine + yours) < conforming * std::abs(mine - yours) / 2) {
    const bool i_spin = rule_.spins[mesh_.elements[element].body];
    return (i_spin == rule_.spins[mesh_.elements[opposite].body] ? mine > 0 : i_spin) ? own : theirs;
  }
  if (!rule_.compliances.empty()) return unit(lerp(theirs, own, own_weight(mesh_, rule_, element, opposite)));
  const double total = std::abs(mine) + std::abs(yours);
  return unit(lerp(own, theirs, total > 0 ? std::abs(mine) / total : 0.5));
}

CommonNormals::Normal CommonNormals::at(int element, int which) const {
  const Mesh::Node& node = mesh_.nodes[mesh_.elements[element].nodes[which]];
  const bool shared = goes_on(element, which);
  const int neighbour = mesh_.neighbour(element, which);
  const Vec2 own = shared ? node.normal : mesh_.arc_normal(element, which);
  const int tip = shared && tip_of_[element] < 0 ? tip_of_[neighbour] : tip_of_[element];
  if (tip >= 0 && tips_[tip].on_corner) return {has_corner(tips_[tip]) ? tips_[tip].normal : -tips_[tip].normal, tip};
  if (tip >= 0 && !has_corner(tips_[tip])) return {own, tip};
  const Vec2 from = shared ? node.place : mesh_.on_chord(element, which == 0 ? along_face : 1 - along_face);
  const int opposite = other_.nearest(from, own, tip >= 0 ? least_facing_at_tip : least_facing);
  if (opposite < 0) return {own, tip};
  const Vec2 theirs = -normal_towards(mesh_, opposite, node.place);
  if (tip >= 0) return {theirs, tip};
  if (chamfers_[element] == Chamfer::shallow || (shared && chamfers_[neighbour] == Chamfer::shallow)) return {theirs};
  if (chamfers_[opposite] == Chamfer::shallow ||
      (chamfers_[opposite] == Chamfer::sharp && dot(own, theirs) < chamfer_facing))
    return {own};
  // A curve may end in a corner inside its contact. The face beyond does not point where the force does.
  if (dot(own, theirs) < parting && !rule_.compliances.empty()) {
    const double mine = way_to_corner(mesh_, element, node.place);
    const double yours = way_to_corner(mesh_, opposite, node.place);
    if (mine != yours) return {mine < yours ? theirs : own};
  }
  const bool neighbour_bends = shared && std::abs(bend(mesh_, neighbour)) > std::abs(bend(mesh_, element));
  return {between_smooth(neighbour_bends ? neighbour : element, own, opposite, theirs)};
}

}  // namespace sgbem
