#include "solver/analysis/small_sliding/working_set.h"

namespace sgbem {
namespace {

/// The number of neighbours on each side of a selected node that enter the contact problem with it.
constexpr int margin_nodes = 3;

Pairing subset_pairing(const Interface& all, const std::vector<bool>& chosen) {
  Pairing part = merge_pairings({{all.pairing, chosen}});
  part.finest_element = finest_element(all.model.mesh, all.pairing);
  return part;
}

}  // namespace

void add_neighbours(const std::vector<ContactNode>& nodes, const std::vector<bool>& seeds, std::vector<bool>& chosen) {
  std::vector<bool> reached = seeds;
  for (int pass = 0; pass < margin_nodes; ++pass) {
    const std::vector<bool> before = reached;
    for (int i = 0; i < count(nodes); ++i) {
      if (const int next = nodes[i].next; next >= 0 && (before[i] || before[next])) reached[i] = reached[next] = true;
    }
  }
  for (int i = 0; i < count(nodes); ++i) chosen[i] = chosen[i] || reached[i];
}

WorkingSet::WorkingSet(const Bodies& bodies, Pairing pairing)
    : interface(bodies, std::move(pairing)), nodes(interface.pairing.size()) {
  std::iota(nodes.begin(), nodes.end(), 0);
}

WorkingSet::WorkingSet(const WorkingSet& all, const std::vector<bool>& chosen)
    : interface(all.interface.bodies, subset_pairing(all.interface, chosen)) {
  for (int i = 0; i < all.size(); ++i) {
    if (chosen[i]) nodes.push_back(i);
  }
}

std::vector<int> WorkingSet::indices_in(const WorkingSet& superset) const {
  std::vector<int> indices;
  indices.reserve(nodes.size());
  for (int k = 0; count(indices) < size(); ++k) {
    if (superset.nodes[k] == nodes[indices.size()]) indices.push_back(k);
  }
  return indices;
}

void WorkingSet::scatter(const Vector& values, const WorkingSet& superset, Eigen::Ref<Vector> target) const {
  const std::vector<int> indices = indices_in(superset);
  for (Eigen::Index part = 0; part * size() < values.size(); ++part) {
    for (int k = 0; k < size(); ++k) target[part * superset.size() + indices[k]] = values[part * size() + k];
  }
}

State WorkingSet::extended(const State& values, const WorkingSet& superset) const {
  if (&superset == this) return values;
  State state(superset.interface.layout);
  scatter(values.forces(), superset, state.forces());
  state.motions() = values.motions();
  state.amplitudes() = values.amplitudes();
  return state;
}

LawState WorkingSet::extended(const LawState& values, const WorkingSet& superset) const {
  if (&superset == this) return values;
  LawState state = initial_law_state(interface.model, superset.points);
  for (int k = 0; k < count(values.variables); ++k) scatter(values.variables[k], superset, state.variables[k]);
  return state;
}

std::vector<std::int8_t> WorkingSet::extended(const std::vector<std::int8_t>& status,
                                              const WorkingSet& superset) const {
  std::vector<std::int8_t> target = superset.laws.initial_status();
  const std::vector<int> indices = indices_in(superset);
  for (int k = 0; k < size(); ++k) target[indices[k]] = status[k];
  return target;
}

}  // namespace sgbem
