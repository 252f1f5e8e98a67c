#include "solver/sliding/moving_bonds.h"

namespace sgbem {
namespace {

/// A bond that slides takes hold of a new node whose gap is below this fraction of its length.
constexpr double grasp = 0.05;

}  // namespace

MovingBonds::MovingBonds(const Structure& structure)
    : drawn(pair_bonds(structure.model, structure.supports, structure.motions.spins)), model_(structure.model) {
  const Mesh& mesh = model_.mesh;
  if (drawn.size() > 0) fills.resize(2 * mesh.elements.size());
  for (const ContactNode& node : drawn.nodes) {
    sags_.push_back(node.gap);
    if (node.bond >= 0 && !is_fixed(node)) sliding_[{node.pair, node.node}] = node.bond;
  }
  for (const auto& [row, column, weight] : drawn.nodal_forces) {
    if (column < drawn.size()) sags_[column] -= weight * mesh.nodes[row / 2].place[row % 2];
  }
  for (const Sample& sample : drawn.samples) {
    const ContactNode& node = drawn.nodes[sample.first];
    const bool is_own = mesh.elements[sample.element].nodes[sample.end] == node.node;
    if (is_own && node.bond >= 0) fills[2 * sample.element + sample.end] = node.gap;
  }
}

std::vector<bool> MovingBonds::fixed_ends(const Vector& damage) const {
  Vector loose = damage;
  for (const auto& [place, node] : sliding_) loose[node] = 1;
  return glued_ends(model_.mesh, drawn, loose);
}

/// A node that was not glued as drawn has no damage of its own. So it is held only if the bond cannot break.
int MovingBonds::sliding_bond_of(const ContactNode& node, const Vector& damage) const {
  if (node.alone) return -1;
  if (const auto own = sliding_.find({node.pair, node.node}); own != sliding_.end())
    return damage[own->second] < 1 ? own->second : -1;
  const auto any = sliding_.lower_bound({node.pair, 0});
  if (any == sliding_.end() || any->first.first != node.pair || std::abs(node.gap) > grasp * node.length) return -1;
  const std::optional<Bond>& bond = model_.pairs[node.pair].bond;
  return bond && !bond->can_break() ? any->second : -1;
}

Pairing MovingBonds::with(Pairing moving, const Mesh& moved, const Vector& damage) const {
  if (drawn.size() == 0) return moving;
  Pairing turned = drawn;
  turned.edges.clear();
  std::vector<double> angles;
  std::vector<bool> holds;
  for (int i = 0; i < drawn.size(); ++i) {
    const int element = drawn.nodes[i].element;
    angles.push_back(angle_between(model_.mesh.elements[element].tangent, moved.elements[element].tangent));
    holds.push_back(is_fixed(drawn.nodes[i]) && damage[i] < 1);
  }
  turned.turn(angles);
  const std::vector<bool> glued = fixed_ends(damage);
  std::vector<bool> is_free;
  for (ContactNode& node : moving.nodes) {
    const bool of_bond = model_.pairs[node.pair].bond.has_value();
    is_free.push_back(!of_bond || !glued[end_of(moved, node)]);
    node.cut_off &= !of_bond;
    node.bond = sliding_bond_of(node, damage);
  }
  return joined({{turned, holds}, {moving, is_free}});
}

}  // namespace sgbem
