#include "solver/pairing/pairing.h"

#include <map>
#include <set>

#include "solver/core/error.h"
#include "solver/core/text.h"
#include "solver/pairing/facing.h"
#include "solver/pairing/mortar.h"

namespace sgbem {
namespace {

using Elements = std::vector<int>;

/// Which side is the non-mortar one, and carries the forces. The rule looks only at the two edges, so the order of the
/// tags does not matter.
int non_mortar_side(const Model& model, const Supports& supports, const Pair::Sides& sides) {
  const Mesh& mesh = model.mesh;
  std::array<int, 2> body{};
  std::array<bool, 2> held{};
  std::array<double, 2> length{};
  for (const int side : {0, 1}) {
    body[side] = mesh.elements[sides[side][0]].body;
    if (model.rigid(body[side])) return 1 - side;
    // Forces on a side that is held all along would have nothing to move. On one or two elements, the restraints may be
    // those of the neighbouring edges.
    held[side] = std::all_of(sides[side].begin(), sides[side].end(),
                             [&](int e) { return supports.restraints[mesh.elements[e].nodes[0]].rank > 0; }) &&
                 sides[side].size() > 2;
    for (const int e : sides[side]) length[side] += mesh.elements[e].length;
  }
  if (held[0] != held[1]) return held[0] ? 1 : 0;
  // Each preference is the logarithm of a ratio. Within 1% the sides are alike, and the next one decides.
  constexpr double tie = 1e-2;
  const double finer = fineness(mesh, sides[0], sides[1]) - fineness(mesh, sides[1], sides[0]);
  const double shorter = std::log(length[1] / length[0]);
  const double softer = std::log(model.materials[body[0]].compliance() / model.materials[body[1]].compliance());
  for (const double preference : {finer, shorter, softer}) {
    if (std::abs(preference) > tie) return preference > 0 ? 0 : 1;
  }
  const auto name = [&](int side) { return std::pair(mesh.elements[sides[side][0]].tag, sides[side][0]); };
  return name(0) < name(1) ? 0 : 1;
}

void add_pair(const Model& model, const Supports& supports, const std::vector<bool>& spins, int index, Mortar& mortar) {
  const Mesh& mesh = model.mesh;
  const Pair& pair = model.pairs[index];
  const std::string tags = in_quotes(pair.names[0]) + " and " + in_quotes(pair.names[1]);
  std::array<std::set<int>, 2> used;
  bool both_rigid = false;
  for (const Pair::Sides& sides : pair.pieces) {
    const int non_mortar = non_mortar_side(model, supports, sides);
    if (model.rigid(mesh.elements[sides[non_mortar][0]].body)) {
      both_rigid = true;
      continue;
    }
    const Facing facing = find_facing(mesh, sides[non_mortar], sides[1 - non_mortar], supports.restraints, spins);
    if (!mortar.add(index, facing) && (pair.found || pair.sides[0] == pair.sides[1])) continue;
    for (const int side : {0, 1}) used[side].insert(sides[side].begin(), sides[side].end());
  }
  if (mortar.pairing().nodes.empty() || mortar.pairing().nodes.back().pair != index) {
    if (pair.found) return;
    const Vec2 place = mesh.nodes[mesh.elements[pair.sides[0][0]].nodes[0]].position;
    throw Error(pair.place + ": " +
                (both_rigid
                     ? "the tags " + tags + " are both on rigid bodies. Make one of the bodies elastic."
                     : "no node of the tags " + tags + " faces the other side (the first starts at " + to_text(place) +
                           "). Pair two edges that look at each other, and give them nodes "
                           "where they meet."));
  }
  for (const int side : {0, 1}) {
    ContactEdge edge{index, side, {}, {used[1 - side].begin(), used[1 - side].end()}};
    for (const Elements& chain : chains(mesh, {used[side].begin(), used[side].end()}, false)) {
      edge.elements.insert(edge.elements.end(), chain.begin(), chain.end());
    }
    mortar.pairing().edges.push_back(edge);
  }
}

/// An end of one pair is no end of the contact if another pair of the same two bodies goes on from there.
void join_neighbouring_pairs(const Mesh& mesh, std::vector<ContactNode>& nodes) {
  const auto bodies = [&](const ContactNode& n) {
    return std::minmax({mesh.elements[n.element].body, mesh.elements[n.opposite].body});
  };
  for (ContactNode& node : nodes) {
    if (!node.cut_off) continue;
    node.cut_off = std::none_of(nodes.begin(), nodes.end(), [&](const ContactNode& other) {
      return other.pair != node.pair && bodies(other) == bodies(node) &&
             norm(mesh.nodes[other.node].place - mesh.nodes[node.node].place) < node.length + other.length;
    });
  }
}

/// Whether both sides end at a contact node on one line of symmetry, and one of them in this corner.
bool is_mirrored(const Model& model, const Supports& supports, const ContactNode& node, int corner) {
  const auto [a, b] = model.mesh.elements[node.opposite].nodes;
  const auto is_guided = [&](int n) {
    return model.rigid(model.mesh.nodes[n].body) || supports.restraints[n].constrains(left(node.normal));
  };
  return (corner == node.node || corner == a || corner == b) && node.tip_slope == 0 && !node.alone &&
         is_guided(node.node) && (is_guided(a) || is_guided(b));
}

int corner_of(const Model& model, const Supports& supports, const std::vector<ContactNode>& nodes, int index) {
  constexpr int reach = 2;  // in tributary lengths, and so in about as many nodes
  const Mesh& mesh = model.mesh;
  const ContactNode& node = nodes[index];
  const auto first = nodes.begin() + std::max(0, index - 2 * reach);
  const auto end = nodes.begin() + std::min(count(nodes), index + 2 * reach + 1);
  const auto [a, b] = mesh.elements[node.opposite].nodes;
  for (const int candidate : {node.node, a, b}) {
    const Mesh::Node& corner = mesh.nodes[candidate];
    if (!corner.corner ||
        std::abs(cross(corner.place - mesh.nodes[node.node].place, node.normal)) > reach * node.length)
      continue;
    if (std::none_of(first, end,
                     [&](const ContactNode& near) { return is_mirrored(model, supports, near, candidate); }))
      return candidate;
  }
  return -1;
}

Pairing finished(const Model& model, const Supports& supports, Mortar& mortar) {
  Pairing pairing = mortar.finish();
  join_neighbouring_pairs(model.mesh, pairing.nodes);
  for (int i = 0; i < pairing.size(); ++i) pairing.nodes[i].corner = corner_of(model, supports, pairing.nodes, i);
  return pairing;
}

}  // namespace

std::span<const Sample> Pairing::samples_at(int element, int end) const {
  const auto point = [](const Sample& sample) { return std::pair(sample.element, sample.end); };
  const auto [first, last] = std::equal_range(samples.begin(), samples.end(), Sample{.element = element, .end = end},
                                              [&](const Sample& a, const Sample& b) { return point(a) < point(b); });
  return {first, last};
}

Pairing pair_edges(const Model& model, const Supports& supports, const std::vector<bool>& spins) {
  Mortar mortar(model, supports);
  for (int index = 0; index < count(model.pairs); ++index) add_pair(model, supports, spins, index, mortar);
  return finished(model, supports, mortar);
}

}  // namespace sgbem
