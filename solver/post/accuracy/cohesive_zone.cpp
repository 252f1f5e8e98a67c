#include "solver/post/accuracy/cohesive_zone.h"

namespace sgbem {
namespace {

/// If the progress changes by s from node to node, the forces of a growing crack are off by this many times s^2.
constexpr double zone_miss = 0.25;

/// Above this change, the zone may be any number of times too narrow for the mesh.
constexpr double unresolved = 0.5;

/// An element of the length h, under the fraction t of the strength, stands for the fraction t^2 h / l of the
/// toughness, where l is the length of a cohesive zone. Above this, the bond might break on a finer mesh.
constexpr double might_break = 0.1;

/// A traction that differs from its neighbours' by less than this fraction hides no tip of a crack.
constexpr double even_traction = 0.01;

bool is_even(const Contacts& contacts, int node) {
  const auto agrees = [&](int side) {
    const int next = contacts.zones.neighbour(node, side);
    return next < 0 ||
           norm(contacts.traction(next) - contacts.traction(node)) <= even_traction * norm(contacts.traction(node));
  };
  return agrees(0) && agrees(1);
}

/// How steeply the progress changes along the damaged part of a bond, in the mean over that change.
double slope_of(const SolutionHistory& solution, int pair, const Vector& damage, const Vector& progress) {
  const Mesh& mesh = solution.model.mesh;
  const std::vector<ContactNode>& nodes = solution.bonds().nodes;
  double change = 0;
  double weighted = 0;
  for (int i = 0; i < count(nodes); ++i) {
    const int next = nodes[i].next;
    if (nodes[i].pair != pair || next < 0 || nodes[i].bond < 0 || nodes[next].bond < 0 || damage[i] + damage[next] == 0)
      continue;
    const double own = std::abs(progress[next] - progress[i]);
    change += own;
    weighted += own * own / norm(mesh.nodes[nodes[next].node].place - mesh.nodes[nodes[i].node].place);
  }
  return change > 0 ? weighted / change * std::min(1.0, change) : 0;
}

}  // namespace

/// A layer that stores nearly all of its toughness breaks node by node, with an error of the first order.
double CohesiveZone::error_with(double size) const {
  const double change = std::min(1.0, slope * size);
  return zone_miss * change * change / std::max(change, 1 - brittleness);
}

double CohesiveZone::size_for(double error) const {
  return std::max(error / zone_miss, std::sqrt(error / zone_miss * (1 - brittleness))) / slope;
}

CohesiveZone cohesive_zone(const SolutionHistory& solution, int pair) {
  const std::optional<Bond>& glue = solution.model.pairs[pair].bond;
  if (!glue || !glue->can_break()) return {};
  const Bond& bond = *glue;
  const std::vector<ContactNode>& nodes = solution.bonds().nodes;
  CohesiveZone found;
  std::vector<bool> at_risk(nodes.size());
  for (const int step : solution.lasting_steps()) {
    const Contacts contacts = solution.near_contacts(step);
    const Vector& damage = solution.damage(step);
    Vector progress = damage;
    for (int k = 0; k < contacts.pairing.size(); ++k) {
      const ContactNode& node = contacts.nodes()[k];
      if (node.pair != pair || !contacts.is_bonded(k)) continue;
      const Vec2 traction{std::max(-contacts.pressure(k), 0.0), bond.slides() ? 0 : contacts.shear(k)};
      const Vec2 load{traction.x / bond.strength[0], traction.y / bond.strength[1]};
      if (norm(load) == 0) continue;
      const double in_shear = std::pow(unit(load).y, 2);
      const auto start = [&](int mode) {
        return bond.stiffness[mode] > 0 ? bond.strength[mode] / (bond.stiffness[mode] * bond.reach(mode)) : 0;
      };
      const double brittleness = std::lerp(start(0), start(1), in_shear);
      progress[node.bond] += brittleness * std::min(norm(load), 1.0);
      const double zone = std::lerp(bond.toughness[0], bond.toughness[1], in_shear) * dot(load, load) /
                          (dot(traction, traction) * inverse_modulus(solution.model, node));
      const bool is_hidden = !is_even(contacts, k) && node.length > unresolved * zone &&
                             dot(load, load) * node.length > might_break * zone;
      if (!is_hidden && damage[node.bond] == 0) continue;
      at_risk[node.bond] = true;
      found.brittleness = std::max(found.brittleness, brittleness);
      if (is_hidden && brittleness < unresolved) found.slope = std::max(found.slope, 1 / zone);
    }
    found.slope = std::max(found.slope, slope_of(solution, pair, damage, progress));
  }
  const Vector& damage = solution.damage(solution.size() - 1);
  for (int i = 0; i < count(nodes) && found.slope > 0; ++i) {
    if (nodes[i].pair == pair && (damage[i] > 0 || at_risk[i])) found.path.push_back(nodes[i]);
  }
  return found;
}

}  // namespace sgbem
