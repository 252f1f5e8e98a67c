#include "solver/post/checks/flat_slopes.h"

#include "solver/analysis/large_sliding/deformed_model.h"
#include "solver/geometry/outline/chains.h"

namespace sgbem {
namespace {

/// The couple that moves a force is spread over so many slips each way, so that it hardly disturbs the pressure.
constexpr double arm_per_slip = 4;

}  // namespace

FlatSlopes::FlatSlopes(const LinearSnapshot& snapshot, const Vector& slips, const ReferenceScales& scales,
                       double allowed)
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
    work += snapshot.force[i] * slope(flat) * slips[i];
  }
  for (const auto& [key, sum] : sums) {
    if (std::abs(sum.first) > allowed * scales.force || std::abs(sum.second) > allowed * scales.energy)
      kept_.insert(key);
  }
}

int FlatSlopes::flat_of(const ContactNode& node) const {
  const auto size = [&](int e) {
    return gives_normal(mesh_.elements[e], node) ? snapshot_.curves.body_box(mesh_.elements[e].body).diagonal() : 0;
  };
  const int flat = std::ranges::max({node.element, node.opposite}, {}, size);
  return node.bond < 0 && size(flat) > 0 ? flat : -1;
}

void FlatSlopes::apply(const Vector& slips, Pairing& pairing) const {
  std::vector<double> angles(pairing.size());
  for (int i = 0; i < pairing.size(); ++i) {
    ContactNode& node = pairing.nodes[i];
    const int flat = flat_of(node);
    if (flat < 0 || !kept_.contains(Shifts::key_of(mesh_, node))) continue;
    angles[i] = slope(flat);
    // The new partner and the couple both add slip times slope to the gap, so the rotated normal must not.
    const Vec2 change = Placement({}, {}, angles[i]).rotate(node.normal) - node.normal;
    node.gap += dot(change, node.shift + slips[i] * left(node.normal));
    const auto [from, to] = nodes_around(mesh_, flat, arm_per_slip * std::abs(slips[i]));
    const Vec2 chord = mesh_.nodes[to].place - mesh_.nodes[from].place;
    const Vec2 couple = slips[i] / dot(chord, chord) * left(chord);
    add_vector(pairing.nodal_forces, from, i, couple);
    add_vector(pairing.nodal_forces, to, i, -couple);
  }
  pairing.rotate(angles);
}

}  // namespace sgbem
