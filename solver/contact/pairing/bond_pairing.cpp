#include "solver/contact/pairing/bond_pairing.h"

#include "solver/base/text.h"
#include "solver/geometry/outline/element_geometry.h"
#include "solver/geometry/outline/thickness.h"

namespace sgbem {
namespace {

/// Upper limit on a bond's smallest gap or overlap, as a fraction of the smallest body's size. Below this limit, the
/// gap or overlap may be as large as the thinnest body's thickness.
constexpr double max_gap_per_size = 0.1;
/// A bond bridges twice its smallest gap plus an allowance. Maximum allowance, relative to the smallest body's size.
constexpr double allowance_per_size = 0.01;
/// Maximum allowance on the gap that a bond bridges, relative to the thinnest body's thickness.
constexpr double allowance_per_thickness = 0.25;

double size_of(const Mesh& mesh, int body) {
  Box box;
  for (int k = 0; k < mesh.bodies[body].nodes; ++k) box.add(mesh.nodes[mesh.bodies[body].first_node + k].place);
  return box.diagonal();
}

}  // namespace

double max_bonded_gap(const Model& model, const Pairing& pairing, int index) {
  const Mesh& mesh = model.mesh;
  const Pair& pair = model.pairs[index];
  double size = infinity;
  double thinnest = infinity;
  for (const Pair::Sides& piece : pair.pieces) {
    for (const std::vector<int>& side : piece) {
      size = std::min(size, size_of(mesh, mesh.elements[side[0]].body));
      thinnest = std::min(thinnest, thickness(mesh, side[side.size() / 2]));
    }
  }
  std::pair nearest{infinity, 0};
  for (const ContactNode& node : pairing.nodes) {
    if (node.pair == index) nearest = std::min(nearest, {node.gap, node.node});
  }
  const double widest = std::clamp(thinnest, allowance_per_size * size, max_gap_per_size * size);
  if (std::abs(nearest.first) > widest) {
    const std::string distance = to_text(std::abs(nearest.first));
    throw Error(pair.place + ": the edges of the bond " +
                (nearest.first > 0 ? "are at least " + distance + " apart" : "overlap by " + distance) + ", at " +
                to_text(mesh.nodes[nearest.second].position) +
                ", which is too far to glue. Check the tags, move the bodies together, or draw the layer between them "
                "as a body.");
  }
  return 2 * std::max(nearest.first, 0.0) + std::min(allowance_per_size * size, allowance_per_thickness * thinnest);
}

void add_couple(const Mesh& mesh, std::array<int, 2> nodes, int column, double arm, Pairing& pairing) {
  const auto [from, to] = nodes;
  const Vec2 chord = mesh.nodes[to].place - mesh.nodes[from].place;
  const Vec2 couple = arm / dot(chord, chord) * left(chord);
  add_vector(pairing.nodal_forces, from, column, couple);
  add_vector(pairing.nodal_forces, to, column, -couple);
}

void add_couple(const Model& model, int node, double distance, Pairing& pairing) {
  add_couple(model.mesh, couple_nodes(model, pairing.nodes[node]), pairing.tangential_row(node), distance, pairing);
}

std::vector<bool> bonded_ends(const Mesh& mesh, const Pairing& bonds, const Vector& damage) {
  std::vector<bool> ends(2 * mesh.elements.size());
  for (const ContactSample& sample : bonds.samples) {
    const int i = sample.xi < 0.5 ? sample.first : sample.second;
    if (bonds.nodes[i].bond >= 0 && damage[i] < 1) ends[2 * sample.element + sample.end] = true;
  }
  return ends;
}

Pairing mark_bonded_nodes(const Model& model, Pairing pairing) {
  if (!model.has_bonds()) return pairing;
  const Mesh& mesh = model.mesh;
  for (int index = 0; index < count(model.pairs); ++index) {
    if (!model.pairs[index].bond) continue;
    const double reach = max_bonded_gap(model, pairing, index);
    for (ContactNode& node : pairing.nodes) {
      if (node.pair == index &&
          node.gap <= reach + span_of(mesh, node.element).sag() + span_of(mesh, node.opposite).sag())
        node.bond = 0;
    }
  }
  const std::vector<bool> is_bonded_end = bonded_ends(mesh, pairing, Vector::Zero(pairing.size()));
  std::vector<bool> kept;
  for (const ContactNode& node : pairing.nodes)
    kept.push_back(node.bond >= 0 || !model.pairs[node.pair].bond || !is_bonded_end[end_index(mesh, node)]);
  pairing = merge_pairings({{pairing, kept}});

  // Bonded points are offset by the gap or a chord's sagitta. Add a couple so that a rigid rotation causes no slip.
  std::vector<double> offset(pairing.size());
  for (const auto& [row, column, weight] : pairing.nodal_forces) {
    if (column < pairing.size())
      offset[column] += weight * (mesh.nodes[row / 2].place - mesh.nodes[pairing.nodes[column].node].place)[row % 2];
  }
  for (int i = 0; i < pairing.size(); ++i) {
    ContactNode& node = pairing.nodes[i];
    if (node.bond < 0) continue;
    node.bond = i;
    node.truncated = false;
    if (std::abs(offset[i]) > mesh.rounding) add_couple(model, i, -offset[i], pairing);
  }
  return pairing;
}

}  // namespace sgbem
