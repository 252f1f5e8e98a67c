#include "solver/contact/zones.h"

namespace sgbem {
namespace {

/// Nodal force, relative to the force scale, below which a node counts as unloaded.
constexpr double zero_force_tolerance = 1e-9;

/// Returns the tangent of the angle whose sine is `slope`, regularised to stay finite at 90 degrees.
double tan_from_sin(double slope) { return slope / std::sqrt(1 - 0.99 * slope * slope); }

}  // namespace

Zones::Zones(const Model& model, const Pairing& pairing)
    : model_(model), nodes_(pairing.nodes), previous_(nodes_.size(), -1), spacing_(nodes_.size()) {
  const Mesh& mesh = model.mesh;
  for (int i = 0; i < count(nodes_); ++i) {
    const ContactNode& node = nodes_[i];
    const auto [a, b] = mesh.elements[node.opposite].nodes;
    for (int j = 0; j < count(nodes_) && (node.pointwise || mesh.nodes[node.node].corner); ++j) {
      const bool beside =
          nodes_[j].node == node.node || (node.pointwise && (nodes_[j].node == a || nodes_[j].node == b));
      if (beside && j != i && nodes_[j].pair == node.pair) links_.push_back({i, j});
    }
    if (node.next < 0) continue;
    previous_[node.next] = i;
    const Vec2 along = mesh.nodes[nodes_[node.next].node].place - mesh.nodes[node.node].place;
    spacing_[i] = node.tip_slope > 0 ? std::abs(cross(along, node.normal)) : norm(along);
  }
}

/// Returns the distance from a zone's last node to its end. `margin` holds the pressure, or mu p - |q| for a stick
/// zone. Either falls like the square root of the distance to the end. A node joins the zone when the end is half an
/// element short of it, and the next node when the end is half an element past it. In between, the ratio of the last
/// two values gives the position, by a quadratic that fits the discrete solution of Hertz's problem to 0.05 of an
/// element. In a compliant layer the penetration falls linearly instead, over the length E* / k. The two estimates are
/// blended.
double Zones::locate_end(const std::vector<double>& margin, int node, int direction, bool is_stick_end) const {
  const double h_out = spacing(node, direction);
  const int inner = neighbour(node, 1 - direction);
  if (inner < 0 || margin[inner] == 0) return h_out / 2;
  const double h_in = spacing(node, 1 - direction);
  const double ratio = margin[node] / margin[inner];
  const double u = std::min(1.0, ratio / std::sqrt(h_out / (h_out + 2 * h_in)));
  const double sqrt_fit = std::lerp(-h_in / 2, h_out / 2, 0.04 + 0.6 * u + 0.4 * u * u);
  const Pair& pair = model_.pairs[nodes_[node].pair];
  const double stiffness = pair.stiffness_at(margin[node]);
  if (stiffness == 0) return sqrt_fit;
  const double penetration_ratio = is_stick_end ? ratio : std::pow(ratio, 1 / pair.exponent);
  const double linear_fit =
      penetration_ratio < 1 ? std::min(h_out, h_in * penetration_ratio / (1 - penetration_ratio)) : h_out;
  return std::lerp(sqrt_fit, linear_fit, 1 / (1 + stiffness * inverse_modulus(model_, nodes_[node]) * h_out / 2));
}

std::vector<Zones::Measures> Zones::measure(const Eigen::Ref<const Vector>& force,
                                            const std::vector<std::int8_t>& status, double force_scale,
                                            const std::function<void(const End&)>& visit) const {
  const int m = count(nodes_);
  std::vector<double> pressure(m);
  std::vector<double> margin(m);
  for (int i = 0; i < m; ++i) {
    if (force[i] <= zero_force_tolerance * force_scale || status[i] == Status::bonded) continue;
    pressure[i] = force[i] / nodes_[i].area();
    const double reserve = model_.pairs[nodes_[i].pair].friction * force[i] - std::abs(force[m + i]);
    if (status[i] == Status::stick) margin[i] = std::max(reserve, zero_force_tolerance * force[i]) / nodes_[i].area();
  }
  std::vector<Measures> pairs(model_.pairs.size());
  for (int i = 0; i < m; ++i) {
    if (pressure[i] == 0 && status[i] != Status::bonded) continue;
    const ContactNode& node = nodes_[i];
    Measures& pair = pairs[node.pair];
    pair.peak_pressure = std::max(pair.peak_pressure, force[i] / node.area());
    if (status[i] == Status::bonded) {
      pair.contact_length += node.length + node.tip_length;
      continue;
    }
    if (node.pointwise && pair.contact_length > 0) continue;  // do not count a corner's length twice
    double closed = node.length + node.tip_length;
    double sticking = closed;
    for (const int direction : {0, 1}) {
      const int outer = neighbour(i, direction);
      if (outer < 0 || status[outer] == Status::bonded) continue;
      const bool opens = pressure[outer] == 0;
      if (!opens && (margin[i] == 0 || margin[outer] > 0)) continue;
      const double end_offset = locate_end(opens ? pressure : margin, i, direction, !opens);
      sticking += end_offset - spacing(i, direction) / 2;
      if (opens) closed += end_offset - spacing(i, direction) / 2;
      if (visit) visit({i, outer, end_offset, !opens});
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
  const auto is_loaded = [&](int i) { return i >= 0 && force[i] > 0 && status[i] != Status::bonded; };
  Groups groups(count(nodes_));
  for (int i = 0; i < count(nodes_); ++i) {
    if (is_loaded(i) && is_loaded(nodes_[i].next)) groups.join(i, nodes_[i].next);
  }
  for (const auto& [i, j] : links_) {
    if (is_loaded(i) && is_loaded(j)) groups.join(i, j);
  }
  std::map<int, std::vector<int>> by_group;
  for (int i = 0; i < count(nodes_); ++i) {
    if (is_loaded(i)) by_group[groups.find(i)].push_back(i);
  }
  std::vector<Zone> zones;
  zones.reserve(by_group.size());
  for (const auto& [group, members] : by_group) zones.push_back(describe(force, members));
  return zones;
}

Zones::Zone Zones::describe(const Eigen::Ref<const Vector>& force, const std::vector<int>& members) const {
  const Mesh& mesh = model_.mesh;
  Zone zone{.members = members, .highest = members[0], .max_force_node = members[0]};
  std::vector<int> own;
  std::vector<int> facing;
  bool on_axis = false;
  for (const int i : members) {
    const ContactNode& node = nodes_[i];
    if (force[i] / node.area() > force[zone.highest] / nodes_[zone.highest].area()) zone.highest = i;
    if (force[i] > force[zone.max_force_node]) zone.max_force_node = i;
    zone.force += force[i];
    zone.line_force += force[i] / node.circumference;
    on_axis |= mesh.circumference(node.node) == 0;
    zone.length += node.length;
    zone.slope = std::max(zone.slope, node.tip_slope);
    if (!node.pointwise || members.size() == 1) own.push_back(node.node);
    for (const int e : {node.element, node.opposite}) {
      const Mesh::Element& side = mesh.elements[e];
      if (!model_.needs_nodes(e)) continue;
      zone.element = std::max(zone.element, side.length);
      if (e == node.opposite && !node.pointwise) facing.insert(facing.end(), side.nodes.begin(), side.nodes.end());
    }
  }
  const auto distinct = [](std::vector<int>& nodes) {
    std::sort(nodes.begin(), nodes.end());
    return static_cast<int>(std::unique(nodes.begin(), nodes.end()) - nodes.begin());
  };
  zone.nodes = std::max(1, facing.empty() ? distinct(own) : std::min(distinct(own), distinct(facing)));

  zone.half_width = expected_half_width(zone, on_axis);
  if (on_axis)
    zone.line_force = std::max(zone.line_force, 3 * zone.force / (8 * zone.half_width));  // Hertz's p along a radius
  return zone;
}

/// Returns the half-width for a wedge or cylinders or, `on_axis`, the contact radius for a cone or a sphere. It is the
/// larger of the half-plane (or half-space) and Winkler foundation solutions.
double Zones::expected_half_width(const Zone& zone, bool on_axis) const {
  const ContactNode& node = nodes_[zone.max_force_node];
  const double force = on_axis ? zone.force : zone.line_force;
  const double f_by_e = force * inverse_modulus(model_, node);  // force / contact modulus E*
  const double stiffness = (on_axis ? pi : 1) * model_.pairs[node.pair].stiffness_at(zone.line_force / zone.length);
  const double f_by_k = stiffness > 0 ? force / stiffness : 0;  // force / layer stiffness; also over pi on the axis
  if (zone.slope > 0) {
    const double tangent = tan_from_sin(zone.slope);
    return on_axis ? std::max(std::sqrt(2 * f_by_e / (pi * tangent)), std::cbrt(3 * f_by_k / tangent))
                   : std::max(f_by_e / tangent, std::sqrt(f_by_k / tangent));
  }
  const double curvature = model_.mesh.elements[node.element].curvature + model_.mesh.elements[node.opposite].curvature;
  if (!(curvature > 0)) return infinity;
  return on_axis ? std::max(std::cbrt(0.75 * f_by_e / curvature), std::pow(4 * f_by_k / curvature, 0.25))
                 : std::max(std::sqrt(4 * f_by_e / (pi * curvature)), std::cbrt(1.5 * f_by_k / curvature));
}

/// A crack front lies where the damage, extrapolated linearly from the two unbroken nodes ahead of it, reaches 1.
double broken_length(const Mesh& mesh, const Pairing& bonds, const Vector& damage, int pair) {
  const std::vector<ContactNode>& nodes = bonds.nodes;
  std::vector<std::array<int, 2>> beside(nodes.size(), {-1, -1});
  for (int i = 0; i < bonds.size(); ++i) {
    const int next = nodes[i].next;
    if (next >= 0 && nodes[i].bond >= 0 && nodes[next].bond >= 0)
      std::tie(beside[i][1], beside[next][0]) = std::pair(next, i);
  }
  const auto distance = [&](int i, int j) {
    return norm(mesh.nodes[nodes[i].node].place - mesh.nodes[nodes[j].node].place);
  };
  double length = 0;
  for (int i = 0; i < bonds.size(); ++i) {
    if (nodes[i].pair != pair || damage[i] < 1) continue;
    length += nodes[i].length + nodes[i].tip_length;
    for (const int direction : {0, 1}) {
      const int first = beside[i][direction];
      const int second = first < 0 ? -1 : beside[first][direction];
      if (second < 0 || damage[first] == 1 || damage[second] >= damage[first]) continue;
      const double back = distance(first, second) * (1 - damage[first]) / (damage[first] - damage[second]);
      if (damage[second] > 0) length += distance(i, first) / 2 - std::min(back, distance(i, first));
    }
  }
  return length;
}

}  // namespace sgbem
