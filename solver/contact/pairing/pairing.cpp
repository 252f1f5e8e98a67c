#include "solver/contact/pairing/pairing.h"

#include <optional>
#include <utility>
#include "solver/base/placement.h"
#include "solver/base/text.h"
#include "solver/contact/pairing/bond_pairing.h"
#include "solver/contact/pairing/mortar.h"
#include "solver/contact/pairing/segmentation.h"
#include "solver/geometry/outline/deformed_curves.h"

namespace sgbem {
namespace {

using Elements = std::vector<int>;

/// Returns the two edges, each with those of the same body that other pairs press against the opposite edge. A contact
/// that travels from one such pair to the next needs the same non-mortar body in both, or its pressure ripples there.
Pair::Sides joined_sides(const Model& model, const Pair& pair, const Pair::Sides& sides) {
  const auto body = [&](const Elements& side) { return model.mesh.elements[side[0]].body; };
  Pair::Sides joined = sides;
  if (!model.is_large_sliding() || pair.found || pair.bond || body(sides[0]) == body(sides[1])) return joined;
  for (const Pair& other : model.pairs) {
    if (&other == &pair || other.bond) continue;
    for (const Pair::Sides& piece : other.pieces) {
      for (const int side : {0, 1}) {
        const int own = body(piece[0]) == body(sides[side]) ? 0 : 1;
        if (piece[1 - own] == sides[1 - side] && body(piece[own]) == body(sides[side]))
          joined[side].insert(joined[side].end(), piece[own].begin(), piece[own].end());
      }
    }
  }
  return joined;
}

/// Returns the side, 0 or 1, that is the non-mortar one and carries the contact forces. The choice depends only on the
/// two edges, and not on the order of their tags.
int non_mortar_side(const Model& model, const Supports& supports, const Pair& pair, const Pair::Sides& sides) {
  const Mesh& mesh = model.mesh;
  const Pair::Sides edges = joined_sides(model, pair, sides);
  std::array<int, 2> body{};
  std::array<bool, 2> restrained{};
  std::array<double, 2> length{};
  const auto is_restrained = [&](int e) { return supports.restraints[mesh.elements[e].nodes[0]].rank > 0; };
  for (const int side : {0, 1}) {
    body[side] = mesh.elements[sides[side][0]].body;
    if (model.rigid(body[side])) return 1 - side;
    // A side that is restrained throughout cannot be the non-mortar one: its forces would have no displacements to act
    // on. On a side of one or two elements, the restraints may belong to the adjacent edges.
    restrained[side] = std::ranges::all_of(sides[side], is_restrained) && sides[side].size() > 2;
    for (const int e : edges[side]) length[side] += mesh.elements[e].length;
  }
  if (restrained[0] != restrained[1]) return restrained[0] ? 1 : 0;
  // Prefer the finer side, then the shorter, then the softer. Each criterion is the logarithm of a ratio.
  constexpr double tie_tolerance = 1e-2;  // a logarithm below this (a difference of 1%) defers to the next criterion
  const double finer = relative_fineness(mesh, edges[0], edges[1]) - relative_fineness(mesh, edges[1], edges[0]);
  const double shorter = std::log(length[1] / length[0]);
  const auto compliance = [&](int k) { return model.materials[body[k]].compliance() / mesh.bodies[body[k]].thickness; };
  const double softer = std::log(compliance(0) / compliance(1));
  // In a bond, also favour the softer side: forcing a stiff side to follow a soft mesh's kinks causes large forces.
  for (const double preference : {finer + (pair.bond ? softer : 0), shorter, softer}) {
    if (std::abs(preference) > tie_tolerance) return preference > 0 ? 0 : 1;
  }
  const auto name = [&](int side) { return std::pair(mesh.elements[sides[side][0]].tag, sides[side][0]); };
  return name(0) < name(1) ? 0 : 1;
}

std::string both_tags(const Pair& pair) { return in_quotes(pair.names[0]) + " and " + in_quotes(pair.names[1]); }

/// Pairs the edges as they are drawn, or with each non-mortar body translated against the other.
class DrawnPairing {
 public:
  DrawnPairing(const Model& model, const Supports& supports, const std::vector<bool>& spins, const Shifts& shifts)
      : model_(model),
        supports_(supports),
        shifts_(shifts),
        rule_{.spins = spins, .roughness = roughness_of(model.mesh)},
        scratch_(shifts.empty() ? std::nullopt : std::optional(model)),
        mortar_(scratch_ ? *scratch_ : model, supports) {}

  void add_pair(int index) {
    const Pair& pair = model_.pairs[index];
    std::array<std::set<int>, 2> used;
    for (const SurfacePair& surface_pair : surface_pairs_of(model_, supports_, index)) {
      if (!add_nodes(surface_pair) && (pair.found || pair.sides[0] == pair.sides[1])) continue;
      for (const int k : {0, 1})
        used[surface_pair.side(k)].insert(surface_pair.sides[k].begin(), surface_pair.sides[k].end());
    }
    Pairing& pairing = mortar_.pairing();
    if (pairing.nodes.empty() || pairing.nodes.back().pair != index) {
      if (pair.found) return;
      throw EdgesNotFacing(model_, index);
    }
    for (const ContactEdge& edge : edges_of(model_.mesh, index, used)) pairing.edges.push_back(edge);
  }

  Mortar& mortar() { return mortar_; }

 private:
  void translate(int body, Vec2 translation) {
    const Mesh::Body& range = model_.mesh.bodies[body];
    for (int i = range.first_node; i < range.first_node + range.nodes && scratch_; ++i)
      scratch_->mesh.nodes[i].place = model_.mesh.nodes[i].place + translation;
  }

  /// Adds the contact nodes of a surface pair, and returns whether there were any.
  bool add_nodes(const SurfacePair& surface_pair) {
    const auto& [own, opposite] = surface_pair.sides;
    const int body = model_.mesh.elements[own[0]].body;
    const Vec2 shift = shifts_.of(surface_pair.pair, body, model_.mesh.elements[opposite[0]].body);
    std::vector<ContactNode>& nodes = mortar_.pairing().nodes;
    const int first = count(nodes);
    translate(body, shift);
    const Mesh& mesh = scratch_ ? scratch_->mesh : model_.mesh;
    mortar_.add(surface_pair.pair, find_segments(mesh, own, opposite, supports_.restraints, rule_, depths_),
                model_.pairs[surface_pair.pair].bond.has_value());
    translate(body, {});
    for (int i = first; i < count(nodes); ++i) {
      nodes[i].shift = mesh.nodes[nodes[i].node].body == body ? shift : -shift;
      nodes[i].gap += dot(nodes[i].normal, nodes[i].shift);
    }
    return count(nodes) > first;
  }

  const Model& model_;
  const Supports& supports_;
  const Shifts& shifts_;
  const NormalRule rule_;
  ThicknessCache depths_{model_.mesh};
  std::optional<Model> scratch_;  ///< the copy whose bodies are translated, unless all shifts are zero
  Mortar mortar_;
};

/// Clears the flag for a contact cut off by the end of its tags where another pair of the same bodies continues it.
void join_neighbouring_pairs(const Mesh& mesh, std::vector<ContactNode>& nodes) {
  const auto bodies = [&](const ContactNode& n) {
    return std::minmax({mesh.elements[n.element].body, mesh.elements[n.opposite].body});
  };
  for (ContactNode& node : nodes) {
    if (!node.truncated) continue;
    node.truncated = std::none_of(nodes.begin(), nodes.end(), [&](const ContactNode& other) {
      return other.pair != node.pair && bodies(other) == bodies(node) &&
             norm(mesh.nodes[other.node].place - mesh.nodes[node.node].place) < node.length + other.length;
    });
  }
}

/// Whether `corner` is an artefact of symmetry: both sides end at `node` on a symmetry line, one side in that corner.
bool is_symmetry_corner(const Model& model, const Supports& supports, const ContactNode& node, int corner) {
  const auto [a, b] = model.mesh.elements[node.opposite].nodes;
  const auto is_restrained = [&](int n) {
    return model.rigid(model.mesh.nodes[n].body) || supports.restraints[n].constrains(left(node.normal));
  };
  return (corner == node.node || corner == a || corner == b) && node.tip_slope == 0 && !node.pointwise &&
         is_restrained(node.node) && (is_restrained(a) || is_restrained(b));
}

/// Returns the mesh node of a corner at or opposite contact node `index`, not on a symmetry line; or -1 if none.
int corner_of(const Model& model, const Supports& supports, const std::vector<ContactNode>& nodes, int index) {
  constexpr int reach = 2;  // search distance in tributary lengths, and so roughly in nodes
  const Mesh& mesh = model.mesh;
  const ContactNode& node = nodes[index];
  const auto first = nodes.begin() + std::max(0, index - 2 * reach);
  const auto end = nodes.begin() + std::min(count(nodes), index + 2 * reach + 1);
  const auto [a, b] = mesh.elements[node.opposite].nodes;
  for (const int candidate : {node.node, a, b}) {
    const Mesh::Node& corner = mesh.nodes[candidate];
    const Vec2 place = mesh.nodes[node.node].place + (candidate == node.node ? Vec2{} : node.shift);
    if (!corner.corner || std::abs(cross(corner.place - place, node.normal)) > reach * node.length) continue;
    if (std::none_of(first, end,
                     [&](const ContactNode& near) { return is_symmetry_corner(model, supports, near, candidate); }))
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

std::span<const ContactSample> Pairing::samples_at(int element, int end) const {
  const std::pair point(element, end);
  return {std::ranges::lower_bound(samples, point, {}, &ContactSample::point),
          std::ranges::upper_bound(samples, point, {}, &ContactSample::point)};
}

void Pairing::rotate(const std::vector<double>& angles) {
  std::vector<Placement> rotations;
  for (int i = 0; i < size(); ++i)
    nodes[i].normal = rotations.emplace_back(Vec2{}, Vec2{}, angles[i]).rotate(nodes[i].normal);
  for (Entries* entries : {&nodal_forces, &tractions}) {
    for (const auto& [row, column, weight] : std::exchange(*entries, {}))
      add_vector(*entries, row / 2, column, weight * rotations[column % size()].rotate(axis_vector(row % 2)));
  }
}

std::array<int, 2> couple_nodes(const Model& model, const ContactNode& node) {
  constexpr double min_lever_arm = 0.25;  // minimum lever arm, as a fraction of the tributary length
  return nodes_around(model.mesh, node.opposite, model.is_large_sliding() ? min_lever_arm * node.length : 0);
}

std::vector<SurfacePair> surface_pairs_of(const Model& model, const Supports& supports, int pair) {
  const Pair& own = model.pairs[pair];
  std::vector<SurfacePair> surface_pairs;
  for (const Pair::Sides& sides : own.pieces) {
    const int first = non_mortar_side(model, supports, own, sides);
    if (!model.rigid(model.mesh.elements[sides[first][0]].body))
      surface_pairs.push_back({pair, {sides[first], sides[1 - first]}, first == 1});
  }
  if (surface_pairs.empty() && !own.pieces.empty())
    throw Error(own.place + ": the tags " + both_tags(own) +
                " are both on rigid bodies. Make one of the bodies elastic.");
  return surface_pairs;
}

std::array<ContactEdge, 2> edges_of(const Mesh& mesh, int pair, const std::array<std::set<int>, 2>& elements) {
  std::array<ContactEdge, 2> edges;
  for (const int side : {0, 1}) {
    edges[side] = {pair, side, {}, {elements[1 - side].begin(), elements[1 - side].end()}};
    for (const Elements& chain : chains(mesh, {elements[side].begin(), elements[side].end()}, false))
      edges[side].elements.insert(edges[side].elements.end(), chain.begin(), chain.end());
  }
  return edges;
}

Pairing pair_moved_edges(const Model& moved, const Supports& supports, const std::vector<bool>& spins,
                         const std::vector<SurfacePair>& surface_pairs, ThicknessCache& depths) {
  const NormalRule rule = large_sliding_normal_rule(moved, spins);
  Mortar mortar(moved, supports);
  for (const SurfacePair& surface_pair : surface_pairs)
    mortar.add(
        surface_pair.pair,
        find_segments(moved.mesh, surface_pair.sides[0], surface_pair.sides[1], supports.restraints, rule, depths),
        false);
  return finished(moved, supports, mortar);
}

EdgesNotFacing::EdgesNotFacing(const Model& model, int pair)
    : Error(model.pairs[pair].place + ": no node of the tags " + both_tags(model.pairs[pair]) +
            " faces the other side (the first starts at " +
            to_text(model.mesh.nodes[model.mesh.elements[model.pairs[pair].sides[0][0]].nodes[0]].position) +
            "). Pair two edges that look at each other, and give them nodes where they meet." +
            (model.pairs[pair].bond ? "" : " If they are to meet only after a long travel, set Sliding to Large.")),
      pair(pair) {}

Vec2 Shifts::of(int pair, int body, int other) const {
  const auto found = of_first_body_.find(key_of(pair, body, other));
  if (found == of_first_body_.end() || body == other) return {};
  return body < other ? found->second : -found->second;
}

void Shifts::add(const Mesh& mesh, const ContactNode& node, Vec2 translation) {
  const Key key = key_of(mesh, node);
  of_first_body_[key] += mesh.nodes[node.node].body == key[1] ? translation : -translation;
}

Pairing pair_edges(const Model& model, const Supports& supports, const std::vector<bool>& spins, const Shifts& shifts) {
  DrawnPairing drawn(model, supports, spins, shifts);
  for (int index = 0; index < count(model.pairs); ++index) drawn.add_pair(index);
  return mark_bonded_nodes(model, finished(model, supports, drawn.mortar()));
}

Pairing without_false_overlaps(const Model& model, Pairing pairing) {
  const Mesh& mesh = model.mesh;
  const auto overlaps = [&](const ContactNode& node) { return node.bond < 0 && node.gap < -mesh.tolerance; };
  if (std::ranges::none_of(pairing.nodes, overlaps)) return pairing;
  std::vector<Vec2> places;
  places.reserve(mesh.nodes.size());
  for (const Mesh::Node& node : mesh.nodes) places.push_back(node.place);
  const DeformedCurves curves(mesh, places);
  const auto is_in = [&](Vec2 point, int body) {
    return mesh.bodies[body].closed() && curves.nearest(point, body).distance <= mesh.tolerance;
  };
  std::vector<bool> kept;
  for (const ContactNode& node : pairing.nodes) {
    const int own = mesh.nodes[node.node].body;
    const int other = mesh.elements[node.opposite].body;
    const Span& span = curves.span(node.opposite);
    const auto opposite = [&] {
      return span.at(std::clamp(span.foot(places[node.node] + node.to_opposite()), 0.0, 1.0));
    };
    kept.push_back(!overlaps(node) || (own != other && (is_in(places[node.node], other) || is_in(opposite(), own))));
  }
  return contains(kept, false) ? merge_pairings({{pairing, kept}}) : pairing;
}

Pairing pair_bonds(const Model& model, const Supports& supports, const std::vector<bool>& spins) {
  const Shifts none;
  DrawnPairing drawn(model, supports, spins, none);
  for (int index = 0; index < count(model.pairs); ++index) {
    if (model.pairs[index].bond) drawn.add_pair(index);
  }
  return mark_bonded_nodes(model, finished(model, supports, drawn.mortar()));
}

std::array<int, 2> mesh_nodes_of(const Model& model, const ContactNode& node) {
  const Mesh& mesh = model.mesh;
  const auto [a, b] = mesh.elements[node.opposite].nodes;
  if (model.is_large_sliding()) return {node.node, node.opposite_xi < 0.5 ? a : b};
  const auto offset = [&](int end) {
    return std::abs(cross(node.normal, mesh.nodes[end].place - mesh.nodes[node.node].place - node.shift));
  };
  return {node.node, offset(a) < offset(b) ? a : b};
}

}  // namespace sgbem
