// What the bonds need of a mesh.

#include "solver/driver/adapt/refinement_criteria.h"
#include "solver/post/accuracy/cohesive_zone.h"

namespace sgbem {
namespace {

/// While a zone is not resolved, the mesh is refined ahead of it as far as it has come, by at least and at most so many
/// elements.
constexpr double least_ahead = 3;
constexpr double most_ahead = 150;

/// As for the peaks of stress.
constexpr double bond_peak_error = 0.5;

}  // namespace

void RefinementCriteria::plan_bond_peaks() {
  const SampledSteps& samples = run_.samples;
  const auto counts = [&](const Contacts& contacts, int i) {
    return i >= 0 && contacts.is_bonded(i) && !is_singular_[contacts.nodes()[i].node];
  };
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
      const Vec2 own = contacts.traction(i);
      const Vec2 line = lerp(contacts.traction(before), contacts.traction(after), xi);
      const int node = contacts.nodes()[i].node;
      for (const int mode : {0, 1}) {
        if (std::abs(own[mode]) <= candidate_peak_fraction * highest[mode]) continue;
        const double deviation = bond_peak_error * std::abs(own[mode] - line[mode]) / scale;
        record_error(deviation, "the traction on a bond", node);
        limit_around(curve_point(node), 0, size_at(node),
                     size_at(node) / std::clamp(std::sqrt(deviation / target_), 0.3, max_parts));
      }
    }
  }
}

void RefinementCriteria::plan_cohesive_zone(int pair) {
  const CohesiveZone zone = cohesive_zone(run_.solution, pair);
  double length = 0;
  double error = 0;
  for (const ContactNode& node : zone.path) {
    length += node.length;
    const double own = zone.error_with(size_at(node.node));
    record_error(own, "the cohesive zone", node.node);
    error = std::max(error, own);
  }
  for (const ContactNode& node : zone.path) {
    const double own = std::max(zone.size_for(target_), size_at(node.node) / max_parts);
    const double ahead =
        error > 2 * target_ ? std::clamp(length, least_ahead * own, most_ahead * own) : least_ahead * own;
    limit_around(curve_point(node.node), 0, std::max(size_at(node.node), ahead), own);
  }
}

}  // namespace sgbem
