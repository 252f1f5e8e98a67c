#include "solver/analysis/large_sliding/moving_bonds.h"

namespace sgbem {

MovingBonds::MovingBonds(const Structure& structure)
    : drawn(pair_bonds(structure.model, structure.supports, structure.motions.spins)), model_(structure.model) {
  const Mesh& mesh = model_.mesh;
  if (drawn.size() > 0) adhesive_thickness.resize(2 * mesh.elements.size());
  for (const ContactNode& node : drawn.nodes) {
    sagittas_.push_back(node.gap);
    if (node.bond >= 0 && !is_fixed(node)) sliding_[{node.pair, node.node}] = node.bond;
  }
  for (int pair = 0; pair < count(model_.pairs); ++pair) {
    const std::optional<Bond>& bond = model_.pairs[pair].bond;
    initial_capture_distances_.push_back(
        bond && bond->slides() && !bond->can_break() ? max_bonded_gap(model_, drawn, pair) : 0);
  }
  for (const auto& [row, column, weight] : drawn.nodal_forces) {
    if (column < drawn.size()) sagittas_[column] -= weight * mesh.nodes[row / 2].place[row % 2];
  }
  for (const ContactSample& sample : drawn.samples) {
    const ContactNode& node = drawn.nodes[sample.first];
    const bool is_own = mesh.elements[sample.element].nodes[sample.end] == node.node;
    if (is_own && node.bond >= 0) adhesive_thickness[2 * sample.element + sample.end] = node.gap;
  }
}

std::vector<bool> MovingBonds::fixed_ends(const Vector& damage) const {
  Vector released = damage;
  for (const auto& [position, node] : sliding_) released[node] = 1;
  return bonded_ends(model_.mesh, drawn, released);
}

std::vector<double> MovingBonds::capture_distances(const ContactState& old) const {
  std::vector<double> capture_distances = initial_capture_distances_;
  for (int i = 0; i < old.pairing.size(); ++i) {
    const ContactNode& node = old.pairing.nodes[i];
    if (node.bond >= 0 && initial_capture_distances_[node.pair] > 0)
      capture_distances[node.pair] =
          std::max(capture_distances[node.pair], initial_capture_distances_[node.pair] + std::abs(old.gap[i]));
  }
  return capture_distances;
}

int MovingBonds::sliding_bond_of(const ContactNode& node, const Vector& damage, double capture_distance) const {
  if (node.pointwise) return -1;
  if (const auto own = sliding_.find({node.pair, node.node}); own != sliding_.end())
    return damage[own->second] < 1 ? own->second : -1;
  return capture_distance > 0 && std::abs(node.gap) <= capture_distance ? sliding_.lower_bound({node.pair, 0})->second
                                                                        : -1;
}

Pairing MovingBonds::merge_with(Pairing moving, const Mesh& deformed, const ContactState& old,
                                const Vector& damage) const {
  if (drawn.size() == 0) return moving;
  Pairing rotated = drawn;
  rotated.edges.clear();
  std::vector<double> angles;
  std::vector<bool> is_intact;
  for (int i = 0; i < drawn.size(); ++i) {
    // Rotate each bonded node's normal by the mean rotation of its two sides, so that slip on a curve opens no gap.
    const auto rotation_of = [&](int e) {
      return angle_between(model_.mesh.elements[e].tangent, deformed.elements[e].tangent);
    };
    const double own = rotation_of(drawn.nodes[i].element);
    angles.push_back(own + std::remainder(rotation_of(drawn.nodes[i].opposite) - own, 2 * pi) / 2);
    is_intact.push_back(is_fixed(drawn.nodes[i]) && damage[i] < 1);
  }
  rotated.rotate(angles);
  const std::vector<bool> bonded = fixed_ends(damage);
  const std::vector<double> capture_distance = capture_distances(old);
  std::vector<bool> is_free;
  for (ContactNode& node : moving.nodes) {
    const bool of_bond = model_.pairs[node.pair].bond.has_value();
    is_free.push_back(!of_bond || !bonded[end_index(deformed, node)]);
    node.truncated &= !of_bond;
    node.bond = sliding_bond_of(node, damage, capture_distance[node.pair]);
  }
  return merge_pairings({{rotated, is_intact}, {moving, is_free}});
}

}  // namespace sgbem
