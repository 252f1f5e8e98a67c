#include "solver/contact/pairing/glue.h"

#include "solver/base/text.h"
#include "solver/geometry/outline/spans.h"
#include "solver/geometry/outline/thickness.h"

namespace sgbem {
namespace {

/// Glue fills a gap, or takes up an overlap, as wide as the thinnest body is thick, but at most this fraction of the
/// smallest body's size.
constexpr double widest_gap = 0.1;

/// It reaches twice as far as its least gap. It reaches further by the lesser of these fractions of that size and of
/// the thinnest body's thickness.
constexpr double reach_of_size = 0.01;
constexpr double reach_of_thickness = 0.25;

double size_of(const Mesh& mesh, int body) {
  Box box;
  for (int k = 0; k < mesh.bodies[body].nodes; ++k) box.add(mesh.nodes[mesh.bodies[body].first_node + k].place);
  return box.diagonal();
}

}  // namespace

double glue_reach(const Model& model, const Pairing& pairing, int index) {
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
  const double widest = std::clamp(thinnest, reach_of_size * size, widest_gap * size);
  if (std::abs(nearest.first) > widest) {
    const std::string distance = to_text(std::abs(nearest.first));
    throw Error(pair.place + ": the edges of the bond " +
                (nearest.first > 0 ? "are at least " + distance + " apart" : "overlap by " + distance) + ", at " +
                to_text(mesh.nodes[nearest.second].position) +
                ", which is too far to glue. Check the tags, move the bodies together, or draw the layer between them "
                "as a body.");
  }
  return 2 * std::max(nearest.first, 0.0) + std::min(reach_of_size * size, reach_of_thickness * thinnest);
}

void add_couple(const Model& model, int node, double distance, Pairing& pairing) {
  const auto [from, to] = couple_nodes(model, pairing.nodes[node]);
  const Vec2 chord = model.mesh.nodes[to].place - model.mesh.nodes[from].place;
  const Vec2 couple = distance / dot(chord, chord) * left(chord);
  add_vector(pairing.nodal_forces, from, pairing.tangential_row(node), couple);
  add_vector(pairing.nodal_forces, to, pairing.tangential_row(node), -couple);
}

std::vector<bool> glued_ends(const Mesh& mesh, const Pairing& bonds, const Vector& damage) {
  std::vector<bool> ends(2 * mesh.elements.size());
  for (const Sample& sample : bonds.samples) {
    const int i = sample.xi < 0.5 ? sample.first : sample.second;
    if (bonds.nodes[i].bond >= 0 && damage[i] < 1) ends[2 * sample.element + sample.end] = true;
  }
  return ends;
}

Pairing glued(const Model& model, Pairing pairing) {
  if (!model.has_bonds()) return pairing;
  const Mesh& mesh = model.mesh;
  for (int index = 0; index < count(model.pairs); ++index) {
    if (!model.pairs[index].bond) continue;
    const double reach = glue_reach(model, pairing, index);
    for (ContactNode& node : pairing.nodes) {
      if (node.pair == index &&
          node.gap <= reach + span_of(mesh, node.element).sag() + span_of(mesh, node.opposite).sag())
        node.bond = 0;
    }
  }
  const std::vector<bool> held = glued_ends(mesh, pairing, Vector::Zero(pairing.size()));
  std::vector<bool> kept;
  for (const ContactNode& node : pairing.nodes)
    kept.push_back(node.bond >= 0 || !model.pairs[node.pair].bond || !held[end_of(mesh, node)]);
  pairing = joined({{pairing, kept}});

  // The two sides' points lie a gap or a chord's sag apart. With a couple across that, a common turn is no slip.
  std::vector<double> apart(pairing.size());
  for (const auto& [row, column, weight] : pairing.nodal_forces) {
    if (column < pairing.size())
      apart[column] += weight * (mesh.nodes[row / 2].place - mesh.nodes[pairing.nodes[column].node].place)[row % 2];
  }
  for (int i = 0; i < pairing.size(); ++i) {
    ContactNode& node = pairing.nodes[i];
    if (node.bond < 0) continue;
    node.bond = i;
    node.cut_off = false;
    if (std::abs(apart[i]) > mesh.rounding) add_couple(model, i, -apart[i], pairing);
  }
  return pairing;
}

}  // namespace sgbem
