#include "solver/post/checks/flat_slopes.h"

#include "solver/analysis/large_sliding/deformed_model.h"
#include "solver/contact/pairing/bond_pairing.h"
#include "solver/geometry/outline/chains.h"

namespace sgbem {
namespace {

/// The couple that moves a force is spread over so many slips each way, so that it hardly disturbs the pressure.
constexpr double arm_per_slip = 4;

}  // namespace

FlatSlopes::FlatSlopes(const LinearSnapshot& snapshot, const Vector& slips, const ReferenceScales& scales,
                       double dissipation, double allowed)
    : snapshot_(snapshot),
      mesh_(snapshot.model.mesh),
      smooth_(DisplacementSmoother(snapshot.model,
                                   snapshot.interface.structure.supports)(to_column(snapshot.displacement))) {
  std::map<Shifts::Key, std::pair<double, double>> sums;  // of force times slope, and of that times the slip
  for (int i = 0; i < count(snapshot.nodes); ++i) {
    const int flat = flat_of(snapshot.nodes[i]);
    if (flat < 0) continue;
    auto& [force, work] = sums[Shifts::key_of(mesh_, snapshot.nodes[i])];
    force += snapshot.force[i] * slope(flat);
    // The slope under a curved side is mostly its own dent, whose effect is that of finite strain.
    const int other = snapshot.nodes[i].element + snapshot.nodes[i].opposite - flat;
    if (mesh_.elements[other].curvature == 0) work += snapshot.force[i] * slope(flat) * slips[i];
  }
  for (const auto& [key, sum] : sums) {
    const bool rubs = snapshot.model.pairs[key[0]].friction > 0;
    const bool rotates_force = std::abs(sum.first) > allowed * scales.force;
    const double energy = rubs ? std::min(scales.energy, dissipation / 2) : scales.energy;
    // Without friction, the slopes of a mere dent would unsettle a body that is free to leave it.
    if (rotates_force || std::abs(sum.second) > allowed * energy) rotates_[key] = rotates_force || rubs;
  }
}

int FlatSlopes::flat_of(const ContactNode& node) const {
  const auto size = [&](int e) {
    return gives_normal(mesh_.elements[e], node) ? snapshot_.curves.body_box(mesh_.elements[e].body).diagonal() : 0;
  };
  const int flat = size(node.opposite) > size(node.element) ? node.opposite : node.element;
  return node.bond < 0 && !node.redundant && size(flat) > 0 ? flat : -1;
}

double FlatSlopes::slope(int flat) const {
  const auto [start, end] = mesh_.elements[flat].nodes;
  return (smooth_[start].rotation + smooth_[end].rotation) / 2;
}

void FlatSlopes::apply(const Vector& slips, Pairing& pairing) const {
  std::vector<double> angles(pairing.size());
  for (int i = 0; i < pairing.size(); ++i) {
    ContactNode& node = pairing.nodes[i];
    const int flat = flat_of(node);
    const auto kept = rotates_.find(Shifts::key_of(mesh_, node));
    if (flat < 0 || kept == rotates_.end()) continue;
    angles[i] = kept->second ? slope(flat) : 0;
    // The new partner and the couple both add slip times slope to the gap, so the rotated normal must not.
    const Vec2 change = Placement({}, {}, angles[i]).rotate(node.normal) - node.normal;
    node.gap += dot(change, node.shift + slips[i] * left(node.normal));
    add_couple(mesh_, nodes_around(mesh_, flat, arm_per_slip * std::abs(slips[i])), i, slips[i], pairing);
  }
  pairing.rotate(angles);
}

}  // namespace sgbem
