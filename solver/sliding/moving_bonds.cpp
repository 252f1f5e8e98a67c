#include "solver/sliding/moving_bonds.h"

namespace sgbem {

MovingBonds::MovingBonds(const Structure& structure)
    : drawn(pair_bonds(structure.model, structure.supports, structure.motions.spins)), model_(structure.model) {
  const Mesh& mesh = model_.mesh;
  if (drawn.size() > 0) fills.resize(2 * mesh.elements.size());
  for (const ContactNode& node : drawn.nodes) sags_.push_back(node.gap);
  for (const auto& [row, column, weight] : drawn.nodal_forces) {
    if (column < drawn.size()) sags_[column] -= weight * mesh.nodes[row / 2].place[row % 2];
  }
  for (const Sample& sample : drawn.samples) {
    const ContactNode& node = drawn.nodes[sample.first];
    const bool is_own = mesh.elements[sample.element].nodes[sample.end] == node.node;
    if (is_own && node.bond >= 0) fills[2 * sample.element + sample.end] = node.gap;
  }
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
    holds.push_back(drawn.nodes[i].bond >= 0 && damage[i] < 1);
  }
  turned.turn(angles);
  const std::vector<bool> glued = glued_ends(moved, drawn, damage);
  std::vector<bool> is_free;
  for (ContactNode& node : moving.nodes) {
    const bool of_bond = model_.pairs[node.pair].bond.has_value();
    is_free.push_back(!of_bond || !glued[end_of(moved, node)]);
    node.cut_off &= !of_bond;
  }
  return joined({{turned, holds}, {moving, is_free}});
}

}  // namespace sgbem
