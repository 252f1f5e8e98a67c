// What the bonds need of a mesh.

#include "solver/adapt/needs.h"

namespace sgbem {
namespace {

/// A node's *progress* is its separation over the bond's reach: 0 without load, and 1 when it is broken. If that
/// changes by s from node to node, the forces of a growing crack are off by this many times s^2.
constexpr double zone_miss = 0.25;

/// Above this change, the zone may be any number of times too narrow for the mesh.
constexpr double unresolved = 0.5;

/// An element of the length h, under the fraction t of the strength, stands for the fraction t^2 h / l of the
/// toughness, where l is the length of a cohesive zone. Above this, the bond might break on a finer mesh.
constexpr double might_break = 0.1;

/// While a zone is not resolved, the mesh is refined ahead of it as far as it has come, by at least and at most so many
/// elements.
constexpr double least_ahead = 3;
constexpr double most_ahead = 150;

/// As for the peaks of stress.
constexpr double rival_peak = 0.8;
constexpr double peak_miss = 0.5;

/// What the steps show of one bond.
struct Cohesion {
  double slope = 0;           ///< of the progress along the bond
  double brittleness = 0;     ///< the progress at which damage starts
  std::vector<bool> at_risk;  ///< by node
};

Cohesion cohesion_of(const Replay& replay, int pair, const Bond& bond) {
  const Mesh& mesh = replay.model.mesh;
  const std::vector<ContactNode>& nodes = replay.bonds().nodes;
  Cohesion found{.at_risk = std::vector<bool>(nodes.size())};
  for (const int step : replay.lasting_steps()) {
    const Contacts contacts = replay.contacts(step);
    const Vector& damage = replay.damage(step);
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
                          (dot(traction, traction) * inverse_modulus(replay.model, node));
      const bool is_hidden = node.length > unresolved * zone && dot(load, load) * node.length > might_break * zone;
      if (!is_hidden && damage[node.bond] == 0) continue;
      found.at_risk[node.bond] = true;
      found.brittleness = std::max(found.brittleness, brittleness);
      if (is_hidden && brittleness < unresolved) found.slope = std::max(found.slope, 1 / zone);
    }
    double change = 0;
    double weighted = 0;
    for (int i = 0; i < count(nodes); ++i) {
      const int next = nodes[i].next;
      if (nodes[i].pair != pair || next < 0 || nodes[i].bond < 0 || nodes[next].bond < 0 ||
          damage[i] + damage[next] == 0)
        continue;
      const double own = std::abs(progress[next] - progress[i]);
      change += own;
      weighted += own * own / norm(mesh.nodes[nodes[next].node].place - mesh.nodes[nodes[i].node].place);
    }
    if (change > 0) found.slope = std::max(found.slope, weighted / change * std::min(1.0, change));
  }
  return found;
}

}  // namespace

void Needs::plan_bonds() {
  plan_bond_peaks();
  for (int pair = 0; pair < count(run_.model().pairs); ++pair) {
    const std::optional<Bond>& bond = run_.model().pairs[pair].bond;
    if (bond && bond->can_break()) plan_cohesive_zone(pair, *bond);
  }
}

void Needs::plan_bond_peaks() {
  const Samples& samples = run_.samples;
  const auto counts = [&](const Contacts& contacts, int i) {
    return i >= 0 && contacts.is_bonded(i) && !is_rough_[contacts.nodes()[i].node];
  };
  const auto traction = [](const Contacts& contacts, int i) { return Vec2{contacts.pressure(i), contacts.shear(i)}; };
  Vec2 highest;
  for (int k = 0; k < samples.size(); ++k) {
    const Contacts contacts = samples.contacts(k);
    for (int i = 0; i < contacts.pairing.size(); ++i) {
      if (counts(contacts, i))
        highest = {std::max(highest.x, std::abs(contacts.pressure(i))),
                   std::max(highest.y, std::abs(contacts.shear(i)))};
    }
  }
  const double scale = std::max({highest.x, highest.y, peak_stress() / 4});
  for (int k = 0; k < samples.size(); ++k) {
    const Contacts contacts = samples.contacts(k);
    for (int i = 0; i < contacts.pairing.size(); ++i) {
      const int before = contacts.zones.neighbour(i, 0);
      const int after = contacts.zones.neighbour(i, 1);
      if (!counts(contacts, i) || !counts(contacts, before) || !counts(contacts, after)) continue;
      const double xi = contacts.zones.spacing(i, 0) / (contacts.zones.spacing(i, 0) + contacts.zones.spacing(i, 1));
      const Vec2 own = traction(contacts, i);
      const Vec2 line = lerp(traction(contacts, before), traction(contacts, after), xi);
      const int node = contacts.nodes()[i].node;
      for (const int mode : {0, 1}) {
        if (std::abs(own[mode]) <= rival_peak * highest[mode]) continue;
        const double miss = peak_miss * std::abs(own[mode] - line[mode]) / scale;
        note(miss, "the traction on a bond", node);
        limit_around(station_of(node), 0, size_at(node),
                     size_at(node) / std::clamp(std::sqrt(miss / aim_), 0.3, most_parts));
      }
    }
  }
}

/// The zone is about as long wherever it goes, so the steepest slope that any step shows holds for its whole path.
void Needs::plan_cohesive_zone(int pair, const Bond& bond) {
  const std::vector<ContactNode>& nodes = run_.replay.bonds().nodes;
  const Cohesion cohesion = cohesion_of(run_.replay, pair, bond);
  if (cohesion.slope == 0) return;
  const Vector& damage = run_.replay.damage(run_.replay.size() - 1);
  // A layer that stores nearly all of its toughness breaks node by node, with an error of the first order.
  const double softening = 1 - cohesion.brittleness;
  const auto error_of = [&](double change) { return zone_miss * change * change / std::max(change, softening); };
  const double size = std::max(aim_ / zone_miss, std::sqrt(aim_ / zone_miss * softening)) / cohesion.slope;
  std::vector<int> path;
  double length = 0;
  double error = 0;
  for (int i = 0; i < count(nodes); ++i) {
    if (nodes[i].pair != pair || (damage[i] == 0 && !cohesion.at_risk[i])) continue;
    path.push_back(nodes[i].node);
    length += nodes[i].length;
    const double own = error_of(std::min(1.0, cohesion.slope * size_at(nodes[i].node)));
    note(own, "the cohesive zone", nodes[i].node);
    error = std::max(error, own);
  }
  for (const int node : path) {
    const double own = std::max(size, size_at(node) / most_parts);
    const double ahead = error > 2 * aim_ ? std::clamp(length, least_ahead * own, most_ahead * own) : least_ahead * own;
    limit_around(station_of(node), 0, std::max(size_at(node), ahead), own);
  }
}

}  // namespace sgbem
