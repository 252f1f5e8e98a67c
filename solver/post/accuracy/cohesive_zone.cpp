#include "solver/post/accuracy/cohesive_zone.h"

namespace sgbem {
namespace {

/// A growing crack's relative force error, over the squared change of (separation / critical separation) per element.
constexpr double zone_error_coefficient = 0.25;
/// Above this change of (separation / critical separation) per element, the cohesive zone may be arbitrarily narrow.
constexpr double max_resolved_change = 0.5;
/// An element of length h, loaded to the fraction t of the strength, has an energy release rate of t^2 h / l times the
/// toughness, where l is the cohesive zone's length. Above this ratio, the bond might break on a finer mesh.
constexpr double fracture_risk_ratio = 0.1;
/// A traction within this fraction of its neighbours' counts as uniform, and so cannot hide a crack tip.
constexpr double uniform_traction_tolerance = 0.01;

bool is_uniform(const Contacts& contacts, int node) {
  const auto agrees = [&](int side) {
    const int next = contacts.zones.neighbour(node, side);
    return next < 0 || norm(contacts.traction(next) - contacts.traction(node)) <=
                           uniform_traction_tolerance * norm(contacts.traction(node));
  };
  return agrees(0) && agrees(1);
}

/// Returns the mean gradient of separation / critical separation along a bond's damaged part, weighted by increments.
double slope_of(const SolutionHistory& solution, int pair, const Vector& damage, const Vector& separation) {
  const Mesh& mesh = solution.model.mesh;
  const std::vector<ContactNode>& nodes = solution.bonds().nodes;
  double change = 0;
  double weighted = 0;
  for (int i = 0; i < count(nodes); ++i) {
    const int next = nodes[i].next;
    if (nodes[i].pair != pair || next < 0 || nodes[i].bond < 0 || nodes[next].bond < 0 || damage[i] + damage[next] == 0)
      continue;
    const double own = std::abs(separation[next] - separation[i]);
    change += own;
    weighted += own * own / norm(mesh.nodes[nodes[next].node].place - mesh.nodes[nodes[i].node].place);
  }
  return change > 0 ? weighted / change * std::min(1.0, change) : 0;
}

}  // namespace

/// If a bond stores nearly its whole fracture energy elastically, it breaks node by node, and the error is first order.
double CohesiveZone::error_with(double size) const {
  const double change = std::min(1.0, slope * size);
  return zone_error_coefficient * change * change / std::max(change, 1 - onset_separation);
}

bool CohesiveZone::may_arrest(double size) const { return slope * size > max_resolved_change; }

CohesiveZone cohesive_zone(const SolutionHistory& solution, int pair) {
  const std::optional<Bond>& optional_bond = solution.model.pairs[pair].bond;
  if (!optional_bond || !optional_bond->can_break()) return {};
  const Bond& bond = *optional_bond;
  const std::vector<ContactNode>& nodes = solution.bonds().nodes;
  CohesiveZone found;
  std::vector<bool> at_risk(nodes.size());
  for (const int step : solution.persistent_steps()) {
    const Contacts contacts = solution.near_contacts(step);
    const Vector& damage = solution.damage(step);
    Vector separation = damage;
    for (int k = 0; k < contacts.pairing.size(); ++k) {
      const ContactNode& node = contacts.nodes()[k];
      if (node.pair != pair || !contacts.is_bonded(k)) continue;
      const Vec2 traction{std::max(-contacts.pressure(k), 0.0), bond.slides() ? 0 : contacts.shear(k)};
      const Vec2 load{traction.x / bond.strength[0], traction.y / bond.strength[1]};
      if (norm(load) == 0) continue;
      const double in_shear = std::pow(unit(load).y, 2);
      const auto onset = [&](int mode) {
        return bond.stiffness[mode] > 0 ? bond.strength[mode] / (bond.stiffness[mode] * bond.reach(mode)) : 0;
      };
      const double onset_separation = std::lerp(onset(0), onset(1), in_shear);
      separation[node.bond] += onset_separation * std::min(norm(load), 1.0);
      const double zone = std::lerp(bond.toughness[0], bond.toughness[1], in_shear) * dot(load, load) /
                          (dot(traction, traction) * inverse_modulus(solution.model, node));
      const bool is_hidden = !is_uniform(contacts, k) && node.length > max_resolved_change * zone &&
                             dot(load, load) * node.length > fracture_risk_ratio * zone;
      if (!is_hidden && damage[node.bond] == 0) continue;
      at_risk[node.bond] = true;
      found.onset_separation = std::max(found.onset_separation, onset_separation);
      if (is_hidden && onset_separation < max_resolved_change) found.slope = std::max(found.slope, 1 / zone);
    }
    found.slope = std::max(found.slope, slope_of(solution, pair, damage, separation));
  }
  const Vector& damage = solution.damage(solution.size() - 1);
  for (int i = 0; i < count(nodes) && found.slope > 0; ++i) {
    if (nodes[i].pair == pair && (damage[i] > 0 || at_risk[i])) found.path.push_back(nodes[i]);
  }
  return found;
}

}  // namespace sgbem
