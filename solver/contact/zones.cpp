#include "solver/contact/zones.h"

#include <map>

namespace sgbem {
namespace {

/// A node with less than this fraction of the largest force only touches by rounding.
constexpr double rounding = 1e-9;

/// Of the angle with this sine. It stays finite.
double tangent_of(double slope) { return slope / std::sqrt(1 - 0.99 * slope * slope); }

}  // namespace

Zones::Zones(const Model& model, const Pairing& pairing)
    : model_(model), nodes_(pairing.nodes), previous_(nodes_.size(), -1), spacing_(nodes_.size()) {
  const Mesh& mesh = model.mesh;
  for (int i = 0; i < count(nodes_); ++i) {
    const ContactNode& node = nodes_[i];
    const auto [a, b] = mesh.elements[node.opposite].nodes;
    for (int j = 0; j < count(nodes_) && (node.alone || mesh.nodes[node.node].corner); ++j) {
      const bool beside = nodes_[j].node == node.node || (node.alone && (nodes_[j].node == a || nodes_[j].node == b));
      if (beside && j != i && nodes_[j].pair == node.pair) links_.push_back({i, j});
    }
    if (node.next < 0) continue;
    previous_[node.next] = i;
    const Vec2 along = mesh.nodes[nodes_[node.next].node].place - mesh.nodes[node.node].place;
    spacing_[i] = node.tip_slope > 0 ? std::abs(cross(along, node.normal)) : norm(along);
  }
}

/// Toward the end of a zone the pressure falls like the root of the distance, and so does a sticking node's margin to
/// its friction bound. A node joins the zone when the end is half an element before it, and the next one when it is
/// half an element past. Between those, the ratio of the last two values tells the place. The quadratic below follows
/// the discrete solution of Hertz's problem to 0.05 of an element.
///
/// A compliant layer makes the penetration fall linearly instead, over the length E* / k.
double Zones::locate_end(const std::vector<double>& margin, int node, int way, bool of_stick) const {
  const double ahead = spacing(node, way);
  const int inner = neighbour(node, 1 - way);
  if (inner < 0 || margin[inner] == 0) return ahead / 2;
  const double behind = spacing(node, 1 - way);
  const double ratio = margin[node] / margin[inner];
  const double u = std::min(1.0, ratio / std::sqrt(ahead / (ahead + 2 * behind)));
  const double by_root = std::lerp(-behind / 2, ahead / 2, 0.04 + 0.6 * u + 0.4 * u * u);
  const Pair& pair = model_.pairs[nodes_[node].pair];
  const double stiffness = pair.stiffness_at(margin[node]);
  if (stiffness == 0) return by_root;
  const double of_depths = of_stick ? ratio : std::pow(ratio, 1 / pair.exponent);
  const double by_line = of_depths < 1 ? std::min(ahead, behind * of_depths / (1 - of_depths)) : ahead;
  return std::lerp(by_root, by_line, 1 / (1 + stiffness * inverse_modulus(model_, nodes_[node]) * ahead / 2));
}

/// If the values do fall like a root, their squares fall in a line to the same end.
double Zones::doubt_of(const std::vector<double>& margin, int node, int way, double past) const {
  const int second = neighbour(node, 1 - way);
  const int third = second < 0 ? -1 : neighbour(second, 1 - way);
  if (third < 0 || margin[second] == 0 || margin[third] <= margin[second]) return 1;
  const double from_second = spacing(second, 1 - way) / (std::pow(margin[third] / margin[second], 2) - 1);
  return std::min(1.0, std::abs(from_second - spacing(node, 1 - way) - past) / spacing(node, way));
}

std::vector<Zones::Measures> Zones::measure(const Eigen::Ref<const Vector>& force,
                                            const std::vector<std::int8_t>& status, double force_scale,
                                            const std::function<void(const End&)>& visit) const {
  const int m = count(nodes_);
  std::vector<double> pressure(m);
  std::vector<double> margin(m);
  for (int i = 0; i < m; ++i) {
    if (force[i] <= rounding * force_scale || status[i] == Status::bonded) continue;
    pressure[i] = force[i] / nodes_[i].area();
    const double reserve = model_.pairs[nodes_[i].pair].friction * force[i] - std::abs(force[m + i]);
    if (status[i] == Status::stick) margin[i] = std::max(reserve, rounding * force[i]) / nodes_[i].area();
  }
  std::vector<Measures> pairs(model_.pairs.size());
  for (int i = 0; i < m; ++i) {
    if (pressure[i] == 0 && status[i] != Status::bonded) continue;
    const ContactNode& node = nodes_[i];
    Measures& pair = pairs[node.pair];
    pair.peak_pressure = std::max(pair.peak_pressure, force[i] / node.area());
    if (status[i] == Status::bonded) {
      pair.contact_length += node.length + node.beyond;
      continue;
    }
    if (node.alone && pair.contact_length > 0) continue;  // it lies within the other nodes' zone
    double closed = node.length + node.beyond;
    double sticking = closed;
    for (const int way : {0, 1}) {
      const int outer = neighbour(i, way);
      if (outer < 0 || status[outer] == Status::bonded) continue;
      const bool opens = pressure[outer] == 0;
      if (!opens && (margin[i] == 0 || margin[outer] > 0)) continue;
      const double past = locate_end(opens ? pressure : margin, i, way, !opens);
      sticking += past - spacing(i, way) / 2;
      if (opens) closed += past - spacing(i, way) / 2;
      if (visit) visit({i, outer, past, !opens, doubt_of(opens ? pressure : margin, i, way, past)});
    }
    pair.contact_length += closed;
    if (margin[i] > 0) pair.stick_length += sticking;
  }
  for (Measures& pair : pairs)
    pair.stick_length = std::clamp(pair.stick_length, 0.0, std::max(pair.contact_length, 0.0));
  return pairs;
}

std::vector<Zones::Zone> Zones::list(const Eigen::Ref<const Vector>& force,
                                     const std::vector<std::int8_t>& status) const {
  const auto presses = [&](int i) { return i >= 0 && force[i] > 0 && status[i] != Status::bonded; };
  Groups groups(count(nodes_));
  for (int i = 0; i < count(nodes_); ++i) {
    if (presses(i) && presses(nodes_[i].next)) groups.join(i, nodes_[i].next);
  }
  for (const auto& [i, j] : links_) {
    if (presses(i) && presses(j)) groups.join(i, j);
  }
  std::map<int, std::vector<int>> by_group;
  for (int i = 0; i < count(nodes_); ++i) {
    if (presses(i)) by_group[groups.find(i)].push_back(i);
  }
  std::vector<Zone> zones;
  zones.reserve(by_group.size());
  for (const auto& [group, members] : by_group) zones.push_back(describe(force, members));
  return zones;
}

Zones::Zone Zones::describe(const Eigen::Ref<const Vector>& force, const std::vector<int>& members) const {
  const Mesh& mesh = model_.mesh;
  Zone zone{.members = members, .highest = members[0], .strongest = members[0]};
  std::vector<int> own;
  std::vector<int> facing;
  bool on_axis = false;
  for (const int i : members) {
    const ContactNode& node = nodes_[i];
    if (force[i] / node.area() > force[zone.highest] / nodes_[zone.highest].area()) zone.highest = i;
    if (force[i] > force[zone.strongest]) zone.strongest = i;
    zone.force += force[i];
    zone.line_force += force[i] / node.circumference;
    on_axis |= mesh.circumference(node.node) == 0;
    zone.length += node.length;
    zone.slope = std::max(zone.slope, node.tip_slope);
    if (!node.alone || members.size() == 1) own.push_back(node.node);
    for (const int e : {node.element, node.opposite}) {
      const Mesh::Element& side = mesh.elements[e];
      if (!model_.needs_nodes(e)) continue;
      zone.element = std::max(zone.element, side.length);
      if (e == node.opposite && !node.alone) facing.insert(facing.end(), side.nodes.begin(), side.nodes.end());
    }
  }
  const auto distinct = [](std::vector<int>& nodes) {
    std::sort(nodes.begin(), nodes.end());
    return static_cast<int>(std::unique(nodes.begin(), nodes.end()) - nodes.begin());
  };
  zone.nodes = std::max(1, facing.empty() ? distinct(own) : std::min(distinct(own), distinct(facing)));

  zone.half_width = on_axis ? expected_radius(zone) : expected_half_width(zone);
  if (on_axis) zone.line_force = std::max(zone.line_force, 3 * zone.force / (8 * zone.half_width));  // as Hertz's
  return zone;
}

double Zones::curvature_at(const ContactNode& node) const {
  return std::max(0.0, model_.mesh.elements[node.element].curvature + model_.mesh.elements[node.opposite].curvature);
}

double Zones::expected_half_width(const Zone& zone) const {
  const ContactNode& node = nodes_[zone.strongest];
  const double sinking = zone.line_force * inverse_modulus(model_, node);
  const double stiffness = model_.pairs[node.pair].stiffness_at(zone.line_force / zone.length);
  const double into_layer = stiffness > 0 ? zone.line_force / stiffness : 0;
  const double curvature = curvature_at(node);
  if (zone.slope > 0) return std::max(sinking / tangent_of(zone.slope), std::sqrt(into_layer / tangent_of(zone.slope)));
  return curvature > 0 ? std::max(std::sqrt(4 * sinking / (pi * curvature)), std::cbrt(1.5 * into_layer / curvature))
                       : infinity;
}

/// The same for a ball or a cone.
double Zones::expected_radius(const Zone& zone) const {
  const ContactNode& node = nodes_[zone.strongest];
  const double sinking = zone.force * inverse_modulus(model_, node);
  const double stiffness = model_.pairs[node.pair].stiffness_at(zone.line_force / zone.length);
  const double into_layer = stiffness > 0 ? zone.force / (pi * stiffness) : 0;
  const double curvature = curvature_at(node);
  if (zone.slope > 0)
    return std::max(std::sqrt(2 * sinking / (pi * tangent_of(zone.slope))),
                    std::cbrt(3 * into_layer / tangent_of(zone.slope)));
  return curvature > 0 ? std::max(std::cbrt(0.75 * sinking / curvature), std::pow(4 * into_layer / curvature, 0.25))
                       : infinity;
}

/// A front lies where the damage of the two nodes before it, continued in a line, reaches 1.
double broken_length(const Mesh& mesh, const Pairing& bonds, const Vector& damage, int pair) {
  const std::vector<ContactNode>& nodes = bonds.nodes;
  std::vector<std::array<int, 2>> beside(nodes.size(), {-1, -1});
  for (int i = 0; i < bonds.size(); ++i) {
    const int next = nodes[i].next;
    if (next >= 0 && nodes[i].bond >= 0 && nodes[next].bond >= 0)
      std::tie(beside[i][1], beside[next][0]) = std::pair(next, i);
  }
  const auto apart = [&](int i, int j) {
    return norm(mesh.nodes[nodes[i].node].place - mesh.nodes[nodes[j].node].place);
  };
  double length = 0;
  for (int i = 0; i < bonds.size(); ++i) {
    if (nodes[i].pair != pair || damage[i] < 1) continue;
    length += nodes[i].length + nodes[i].beyond;
    for (const int way : {0, 1}) {
      const int first = beside[i][way];
      const int second = first < 0 ? -1 : beside[first][way];
      if (second < 0 || damage[first] == 1 || damage[second] >= damage[first]) continue;
      const double back = apart(first, second) * (1 - damage[first]) / (damage[first] - damage[second]);
      if (damage[second] > 0) length += apart(i, first) / 2 - std::min(back, apart(i, first));
    }
  }
  return length;
}

}  // namespace sgbem
