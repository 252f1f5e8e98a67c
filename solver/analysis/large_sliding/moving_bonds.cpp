#include "solver/analysis/large_sliding/moving_bonds.h"

namespace sgbem {

MovingBonds::MovingBonds(const Structure& structure)
    : drawn(pair_bonds(structure.model, structure.supports, structure.motions.spins)), model_(structure.model) {
  const Mesh& mesh = model_.mesh;
  if (drawn.size() > 0) fills.resize(2 * mesh.elements.size());
  for (const ContactNode& node : drawn.nodes) {
    sags_.push_back(node.gap);
    if (node.bond >= 0 && !is_fixed(node)) sliding_[{node.pair, node.node}] = node.bond;
  }
  for (int pair = 0; pair < count(model_.pairs); ++pair) {
    const std::optional<Bond>& bond = model_.pairs[pair].bond;
    reaches_.push_back(bond && bond->slides() && !bond->can_break() ? max_bonded_gap(model_, drawn, pair) : 0);
  }
  for (const auto& [row, column, weight] : drawn.nodal_forces) {
    if (column < drawn.size()) sags_[column] -= weight * mesh.nodes[row / 2].place[row % 2];
  }
  for (const ContactSample& sample : drawn.samples) {
    const ContactNode& node = drawn.nodes[sample.first];
    const bool is_own = mesh.elements[sample.element].nodes[sample.end] == node.node;
    if (is_own && node.bond >= 0) fills[2 * sample.element + sample.end] = node.gap;
  }
}

std::vector<bool> MovingBonds::fixed_ends(const Vector& damage) const {
  Vector loose = damage;
  for (const auto& [place, node] : sliding_) loose[node] = 1;
  return bonded_ends(model_.mesh, drawn, loose);
}

std::vector<double> MovingBonds::grasps(const ContactState& old) const {
  std::vector<double> grasps = reaches_;
  for (int i = 0; i < old.pairing.size(); ++i) {
    const ContactNode& node = old.pairing.nodes[i];
    if (node.bond >= 0 && reaches_[node.pair] > 0)
      grasps[node.pair] = std::max(grasps[node.pair], reaches_[node.pair] + std::abs(old.gap[i]));
  }
  return grasps;
}

int MovingBonds::sliding_bond_of(const ContactNode& node, const Vector& damage, double grasp) const {
  if (node.pointwise) return -1;
  if (const auto own = sliding_.find({node.pair, node.node}); own != sliding_.end())
    return damage[own->second] < 1 ? own->second : -1;
  return grasp > 0 && std::abs(node.gap) <= grasp ? sliding_.lower_bound({node.pair, 0})->second : -1;
}

Pairing MovingBonds::with(Pairing moving, const Mesh& moved, const ContactState& old, const Vector& damage) const {
  if (drawn.size() == 0) return moving;
  Pairing turned = drawn;
  turned.edges.clear();
  std::vector<double> angles;
  std::vector<bool> holds;
  for (int i = 0; i < drawn.size(); ++i) {
    // Halfway between the two sides, so that a slip along a curve opens no gap.
    const auto turn_of = [&](int e) {
      return angle_between(model_.mesh.elements[e].tangent, moved.elements[e].tangent);
    };
    const double own = turn_of(drawn.nodes[i].element);
    angles.push_back(own + std::remainder(turn_of(drawn.nodes[i].opposite) - own, 2 * pi) / 2);
    holds.push_back(is_fixed(drawn.nodes[i]) && damage[i] < 1);
  }
  turned.rotate(angles);
  const std::vector<bool> glued = fixed_ends(damage);
  const std::vector<double> grasp = grasps(old);
  std::vector<bool> is_free;
  for (ContactNode& node : moving.nodes) {
    const bool of_bond = model_.pairs[node.pair].bond.has_value();
    is_free.push_back(!of_bond || !glued[end_index(moved, node)]);
    node.truncated &= !of_bond;
    node.bond = sliding_bond_of(node, damage, grasp[node.pair]);
  }
  return merge_pairings({{turned, holds}, {moving, is_free}});
}

}  // namespace sgbem
