#include "solver/analysis/small_sliding/working_set.h"

namespace sgbem {
namespace {

Pairing part_of(const Interface& all, const std::vector<bool>& chosen) {
  Pairing part = merge_pairings({{all.pairing, chosen}});
  part.finest_element = finest_element(all.model.mesh, all.pairing);
  return part;
}

}  // namespace

WorkingSet::WorkingSet(const Bodies& bodies, Pairing pairing)
    : interface(bodies, std::move(pairing)),
      points(interface.pairing),
      laws(interface.model, interface.pairing, points),
      nodes(interface.pairing.size()) {
  std::iota(nodes.begin(), nodes.end(), 0);
}

WorkingSet::WorkingSet(const WorkingSet& all, const std::vector<bool>& chosen)
    : interface(all.interface.bodies, part_of(all.interface, chosen)),
      points(interface.pairing),
      laws(interface.model, interface.pairing, points) {
  for (int i = 0; i < all.size(); ++i) {
    if (chosen[i]) nodes.push_back(i);
  }
}

std::vector<int> WorkingSet::places_in(const WorkingSet& wider) const {
  std::vector<int> places;
  places.reserve(nodes.size());
  for (int k = 0; count(places) < size(); ++k) {
    if (wider.nodes[k] == nodes[places.size()]) places.push_back(k);
  }
  return places;
}

void WorkingSet::copy(const Vector& own, const WorkingSet& wider, Eigen::Ref<Vector> theirs) const {
  const std::vector<int> places = places_in(wider);
  for (Eigen::Index part = 0; part * size() < own.size(); ++part) {
    for (int k = 0; k < size(); ++k) theirs[part * wider.size() + places[k]] = own[part * size() + k];
  }
}

State WorkingSet::widened(const State& own, const WorkingSet& wider) const {
  if (&wider == this) return own;
  State state(wider.interface.layout);
  copy(own.forces(), wider, state.forces());
  state.motions() = own.motions();
  state.amplitudes() = own.amplitudes();
  return state;
}

LawState WorkingSet::widened(const LawState& own, const WorkingSet& wider) const {
  if (&wider == this) return own;
  LawState state = initial_law_state(interface.model, wider.points);
  for (int k = 0; k < count(own.variables); ++k) copy(own.variables[k], wider, state.variables[k]);
  return state;
}

std::vector<std::int8_t> WorkingSet::widened(const std::vector<std::int8_t>& status, const WorkingSet& wider) const {
  std::vector<std::int8_t> theirs = wider.laws.initial_status();
  const std::vector<int> places = places_in(wider);
  for (int k = 0; k < size(); ++k) theirs[places[k]] = status[k];
  return theirs;
}

}  // namespace sgbem
