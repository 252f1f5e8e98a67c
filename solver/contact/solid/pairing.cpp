#include "solver/contact/solid/pairing.h"

#include "solver/base/text.h"
#include "solver/contact/solid/mortar.h"

namespace sgbem::solid {
namespace {

/// The second side is the non-mortar one if its elements are smaller by this much, in the mean of their logarithms.
constexpr double min_size_advantage = 0.01;

/// A rigid motion leaves a surface in place if its normal component is below this fraction of it.
constexpr double invariance_tolerance = 1e-6;

/// A bond holds where its gap is below twice the smallest one plus this fraction of an element.
constexpr double bond_reach = 0.1;

/// The gap or the overlap of a bond must be below this fraction of the smaller body's size.
constexpr double max_bond_gap = 0.1;

/// Where a support such as a plane of symmetry meets a contact, part of the shear is indeterminate. This fraction of
/// a node's flexibility keeps that part small, so that it does not use up the friction.
constexpr double held_shear_compliance = 0.01;

/// One side of a patch.
struct PatchSide {
  PatchSide(const Structure& structure, const std::vector<ElementPair>& facing, int side) {
    const Mesh& mesh = structure.mesh;
    std::set<int> faces;
    for (const ElementPair& own : facing) faces.insert(mesh.elements[own[side]].face);
    body = mesh.faces[*faces.begin()].body;
    std::vector<int> points;
    for (const int face : faces) {
      is_plane &= mesh.faces[face].is_plane();
      is_clamped &= structure.model.is_clamped(face);
      points.insert(points.end(), mesh.faces[face].points.begin(), mesh.faces[face].points.end());
      for (const int e : mesh.faces[face].elements) area += mesh.elements[e].area;
    }
    const std::vector<int> free = indices_where(structure.motion_bodies, [&](int own) { return own == body; });
    Matrix normal_parts(count(points), count(free));
    for (int k = 0; k < count(free); ++k) {
      const Vector motion = structure.motions.col(free[k]);
      for (int i = 0; i < count(points); ++i)
        normal_parts(i, k) = dot(mesh.points[points[i]].normal, vector_at(motion, mesh.points[points[i]].node));
    }
    const double tolerance = invariance_tolerance + 10 * mesh.rounding / mesh.bodies[body].size;
    spins = !is_plane && null_space(normal_parts, tolerance * std::sqrt(count(points))).cols() > 0;
  }

  int body = 0;
  double area = 0;
  bool is_plane = true;
  bool is_clamped = true;
  bool spins = false;  ///< whether it is curved, and a free motion of its body moves it along itself
};

/// Returns the side with the smaller product of element area and modulus: a coarse side cannot resolve the gap, and
/// a stiff one's pressure oscillates. Each pair of elements counts inversely to the larger one's area.
int softer_side(const Model& model, const std::vector<ElementPair>& facing) {
  const Mesh& mesh = model.mesh;
  const auto stiffness = [&](const Mesh::Element& own) {
    return own.size() / std::sqrt(std::max(model.materials[own.body].compliance(), tiny));
  };
  double sum = 0, weights = 0;
  for (const auto& [e, f] : facing) {
    const Mesh::Element& first = mesh.elements[e];
    const Mesh::Element& second = mesh.elements[f];
    const double reach = std::max(first.radius, second.radius);
    const double weight = 1 / (reach * reach + dot(first.centre() - second.centre(), first.centre() - second.centre()));
    sum += weight * std::log(stiffness(first) / stiffness(second));
    weights += weight;
  }
  return sum > min_size_advantage * weights ? 1 : 0;
}

/// Returns the weight of the first side's normal. In general the common normal is that of the deformed contact, which
/// follows the stiffer body. Without friction it must leave a free motion of either side unresisted.
double normal_share(const Model& model, const Pair& pair, const PatchSide& own, const PatchSide& other) {
  if (pair.friction == 0 && own.is_plane != other.is_plane) return own.is_plane ? 1 : 0;
  if (pair.friction == 0 && (own.spins || other.spins)) return own.spins ? 1 : 0;
  if (own.is_plane && other.is_plane) return own.area > other.area ? 1 : 0;
  const double compliance = model.materials[other.body].compliance();
  return compliance / (compliance + model.materials[own.body].compliance());
}

Patch make_patch(const Structure& structure, int index, std::vector<ElementPair> facing) {
  const Model& model = structure.model;
  const Pair& pair = model.pairs[index];
  const std::array sides{PatchSide(structure, facing, 0), PatchSide(structure, facing, 1)};
  const auto rigidity = [&](int side) { return model.rigid(sides[side].body) ? 2 : (sides[side].is_clamped ? 1 : 0); };
  const int side = rigidity(0) == rigidity(1) ? softer_side(model, facing) : (rigidity(0) < rigidity(1) ? 0 : 1);
  for (ElementPair& own : facing) own = {own[side], own[1 - side]};
  std::ranges::sort(facing);
  return {index, side, std::move(facing), normal_share(model, pair, sides[side], sides[1 - side]),
          pair.bond || (sides[0].spins && sides[1].spins)};
}

void mark_bonded(const Model& model, const Pair& pair, std::span<ContactNode> nodes) {
  const Mesh& mesh = model.mesh;
  const ContactNode& nearest = *std::ranges::min_element(nodes, {}, &ContactNode::gap);
  const auto size_at = [&](const Location& place) { return mesh.bodies[mesh.elements[place.element].body].size; };
  if (std::abs(nearest.gap) > max_bond_gap * std::min(size_at(nearest.own), size_at(nearest.opposite))) {
    throw Error(pair.place + ": the faces of the bond " + (nearest.gap > 0 ? "are apart by " : "overlap by ") +
                to_text(std::abs(nearest.gap)) + " at " + point_text(mesh.position(nearest.point)) +
                ". Move them together, or check their tags.");
  }
  const double reach = 2 * std::max(nearest.gap, 0.0);
  for (ContactNode& node : nodes)
    node.is_bonded = node.gap <= reach + bond_reach * mesh.elements[node.own.element].size();
}

}  // namespace

Pairing pair_faces(const Structure& structure) {
  const Model& model = structure.model;
  const Mesh& mesh = model.mesh;
  Depths depths(mesh);
  PairingEntries entries;
  for (int index = 0; index < count(model.pairs); ++index) {
    const Pair& pair = model.pairs[index];
    const int first = count(entries.nodes);
    const auto region = [&](int e) { return mesh.faces[mesh.elements[e].face].region; };
    std::map<std::array<int, 2>, std::vector<ElementPair>> by_regions;
    for (const ElementPair& own : model.facing[index]) by_regions[{region(own[0]), region(own[1])}].push_back(own);
    for (auto& [regions, facing] : by_regions)
      add_mortar_nodes(mesh, make_patch(structure, index, std::move(facing)), depths, entries);
    if (!pair.bond) add_tip_nodes(model, index, depths, entries);
    if (count(entries.nodes) == first && !pair.found) {
      throw Error(pair.place + ": the faces " + in_quotes(pair.names[0]) + " and " + in_quotes(pair.names[1]) +
                  " do not face each other anywhere. Check the tags, or move the bodies to where they touch.");
    }
    if (pair.bond) mark_bonded(model, pair, std::span(entries.nodes).subspan(first));
  }
  const int m = count(entries.nodes);
  const int points = count(mesh.points);
  for (Entry& entry : entries.point_forces) entry.column = entry.column % 3 * m + entry.column / 3;
  return {std::move(entries.nodes),
          std::move(entries.samples),
          to_sparse(entries.point_forces, 3 * points, 3 * m),
          {to_sparse(entries.means[0], m, points), to_sparse(entries.means[1], m, points)}};
}

/// Every node counts as redundant, since a support or another patch may hold the same motion.
LawNodes law_nodes(const Structure& structure, const Pairing& pairing) {
  const Model& model = structure.model;
  const Mesh& mesh = model.mesh;
  std::vector<bool> is_bonded;
  double smallest = infinity;
  for (const ContactNode& node : pairing.nodes) {
    is_bonded.push_back(node.is_bonded);
    smallest = std::min(smallest, mesh.elements[node.own.element].size());
  }
  LawNodes result{model.setup, model.pairs, 2, StateTransfer(is_bonded)};
  const Vector wear = Vector::NullaryExpr(count(mesh.points),
                                          [&](Eigen::Index point) { return model.wear_of(mesh.points[point].face); });
  const Vector rates = ((pairing.means[0] + pairing.means[1]) * wear).cwiseMax(0);
  for (int i = 0; i < pairing.size(); ++i) {
    const ContactNode& node = pairing.nodes[i];
    double inverse_modulus = 0, confined = 0;
    for (const Location& place : {node.own, node.opposite}) {
      const Material& material = model.material_of(place.element);
      inverse_modulus += material.compliance();
      confined += material.rigid() ? 0 : 1 / (material.lame() + 2 * material.shear_modulus);
    }
    result.nodes.push_back({node.pair, node.area, hard_compliance(inverse_modulus, confined, smallest) / node.area,
                            inverse_modulus / std::sqrt(node.area), rates[i], true});
    if (!structure.supports.constraints[mesh.points[node.point].node].empty())
      result.nodes.back().shear_compliance = held_shear_compliance * inverse_modulus / std::sqrt(node.area);
    if (rates[i] > 0) result.wear_depths.push_back({i, i, rates[i]});
  }
  return result;
}

}  // namespace sgbem::solid
