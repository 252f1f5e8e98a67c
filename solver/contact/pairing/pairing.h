#pragma once

#include <array>
#include <map>
#include <set>
#include <span>
#include <vector>

#include "solver/base/entries.h"
#include "solver/base/error.h"
#include "solver/geometry/outline/element_geometry.h"
#include "solver/model/supports.h"

namespace sgbem {

class ThicknessCache;

/// A point at which the contact laws are enforced: a non-mortar node, or a corner of either side. It carries the nodal
/// forces P = area p and Q = area q.
struct ContactNode {
  int pair = 0;              ///< index into the model's pairs
  int node = 0;              ///< index of the mesh node
  int element = 0;           ///< an element adjacent to the node, on its own side
  int opposite = 0;          ///< the element of the other side onto which the node projects
  int next = -1;             ///< the next contact node along the edge, or -1
  Vec2 normal;               ///< the common normal, pointing out of this node's body
  double length = 0;         ///< tributary length; beside an indenting corner, projected onto the tangent
  double gap = 0;            ///< initial gap, measured between the smooth curves
  bool redundant = false;    ///< whether a support or another contact node may constrain the same motion
  bool pointwise = false;    ///< whether this is a corner's node-to-segment constraint, not a mortar node
  double tip_length = 0;     ///< additional length, up to a crack tip, over which this node's traction acts
  double tip_slope = 0;      ///< at or next to an indenting corner: the sine of its face's angle; else 0
  bool truncated = false;    ///< whether the tagged edges end here although both surfaces continue
  double opposite_xi = 0;    ///< large sliding only: local coordinate of the projection on `opposite`
  int corner = -1;           ///< mesh node of a corner at or opposite this node, not on a symmetry line; or -1
  int bond = -1;             ///< if bonded, the node's index in the pairing of the initial configuration; else -1
  double circumference = 1;  ///< mean of `Mesh::circumference` over the tributary length, on the thinner body
  Vec2 shift;  ///< small sliding only: the translation, relative to the other side, at which it was paired

  double area() const { return length * circumference; }
  /// Returns the ratio of the force on the interface, up to a crack tip, to the nodal force.
  double tip_factor() const { return 1 + tip_length / length; }
  /// Returns the vector from the node to the point that it is paired with, in the drawing.
  Vec2 to_opposite() const { return gap * normal + cross(normal, shift) * left(normal); }
};

/// Returns a contact node's own mesh node, and the nearest one of the opposite side.
std::array<int, 2> mesh_nodes_of(const Model& model, const ContactNode& node);

/// Linear interpolation of contact results from two contact nodes to an element end on either side of the pair.
struct ContactSample {
  int first = 0;
  int second = 0;
  double xi = 0;    ///< interpolation weight: 0 at contact node `first`, 1 at `second`
  int element = 0;  ///< the element at whose end the value is wanted
  int end = 0;      ///< which end of `element`, 0 or 1

  std::pair<int, int> point() const { return {element, end}; }
  template <typename Values>
  double of(const Values& value) const {
    return xi == 0 ? value(first) : (1 - xi) * value(first) + xi * value(second);
  }
};

/// One side of a contact pair.
struct ContactEdge {
  int pair = 0;
  int side = 0;
  std::vector<int> elements;  ///< grouped into connected chains, each ordered along the outline
  std::vector<int> partners;  ///< the other side's elements, in ascending order
};

/// The contact discretisation in one configuration of the bodies. With m contact nodes, contact vectors hold the m
/// normal components and then the m tangential ones: the forces (P, Q), or the jumps (opening, slip).
struct Pairing {
  std::vector<ContactNode> nodes;
  Entries nodal_forces;  ///< maps contact forces to nodal forces; its transpose maps displacements to jumps
  Entries tractions;     ///< maps contact forces to the elements' mean tractions
  /// Large sliding only. Entry (2 element + end, contact node) is the part of the node's tributary area that belongs to
  /// that element end, on either side. Unlike the dual mortar weights, these entries are never negative.
  Entries footprints;
  std::vector<ContactSample> samples;  ///< sorted by element and end
  std::vector<ContactEdge> edges;
  double finest_element = infinity;  ///< for a subset, the shortest element length in the full pairing

  int size() const { return count(nodes); }
  /// Returns the index of a node's tangential component. The index of its normal component is `node`.
  int tangential_row(int node) const { return size() + node; }
  std::span<const ContactSample> samples_at(int element, int end) const;

  /// Returns the total normal force on a tag, from the forces of the contact nodes.
  template <typename Forces>
  double normal_force_on(const Mesh& mesh, const Forces& force, int tag) const {
    double sum = 0;
    for (int i = 0; i < size(); ++i) {
      if (mesh.has_tag(nodes[i].element, tag) || mesh.has_tag(nodes[i].opposite, tag))
        sum += nodes[i].tip_factor() * force[i];
    }
    return sum;
  }

  /// Rotates the normal and the force directions of each contact node i by angles[i], in radians.
  void rotate(const std::vector<double>& angles);
};

/// A subset of a pairing: the contact nodes for which `kept` is true.
struct PairingPart {
  const Pairing& pairing;
  std::vector<bool> kept;
};

/// Returns one pairing with the kept nodes of all parts, sorted by contact pair.
Pairing merge_pairings(const std::vector<PairingPart>& parts);

/// Returns the length of the shortest element adjacent to a contact node, or `Pairing::finest_element` if smaller.
double finest_element(const Mesh& mesh, const Pairing& pairing);

/// Returns 1 / E*, the sum of (1 - nu^2) / E over a contact node's two bodies. The thicker body is that much stiffer.
inline double inverse_modulus(const Model& model, const ContactNode& node) {
  const auto of = [&](int element, int other) {
    return model.materials[model.mesh.elements[element].body].compliance() *
           model.mesh.shared_thickness(element, other);
  };
  return of(node.element, node.opposite) + of(node.opposite, node.element);
}

/// Returns the approximate displacement of a contact node, relative to its neighbours, under a unit nodal force.
inline double local_flexibility(const Model& model, const ContactNode& node) {
  return inverse_modulus(model, node) / node.circumference;
}

/// Returns the two mesh nodes of the opposite side that carry a contact node's couple. In large sliding they may span
/// several elements, since a couple on an element far shorter than the node's own would only indent the surface.
std::array<int, 2> couple_nodes(const Model& model, const ContactNode& node);

/// Two sets of elements of a contact pair that are to be projected onto each other.
struct SurfacePair {
  int pair = 0;
  Pair::Sides sides;     ///< the non-mortar side first; each side lies on one body
  bool swapped = false;  ///< whether the non-mortar side is the pair's side 1

  /// Returns the side of the contact pair, 0 or 1, to which `sides[k]` belongs.
  int side(int k) const { return swapped ? 1 - k : k; }
};

/// Splits a contact pair into body-to-body parts, and returns those with an elastic side. Throws if there is none.
std::vector<SurfacePair> surface_pairs_of(const Model& model, const Supports& supports, int pair);

/// Builds the two edges of a contact pair from the elements of each side.
std::array<ContactEdge, 2> edges_of(const Mesh& mesh, int pair, const std::array<std::set<int>, 2>& elements);

/// Pairs the edges in the deformed configuration `moved`, for large sliding. `Pairing::edges` is left empty.
Pairing pair_moved_edges(const Model& moved, const Supports& supports, const std::vector<bool>& spins,
                         const std::vector<SurfacePair>& surface_pairs, ThicknessCache& depths);

/// Thrown for a row of the Contacts table whose two edges do not face each other anywhere.
class EdgesNotFacing : public Error {
 public:
  EdgesNotFacing(const Model& model, int pair);

  int pair;
};

/// The relative translations at which small sliding pairs the bodies of each pair, where those differ from the drawing.
class Shifts {
 public:
  /// Identifies the part of a contact pair between two bodies: the pair, and the bodies in ascending order.
  using Key = std::array<int, 3>;

  static Key key_of(int pair, int body, int other) { return {pair, std::min(body, other), std::max(body, other)}; }
  static Key key_of(const Mesh& mesh, const ContactNode& node) {
    return key_of(node.pair, mesh.nodes[node.node].body, mesh.elements[node.opposite].body);
  }

  bool empty() const { return of_first_body_.empty(); }
  /// Returns the translation of `body` relative to `other`. A body is never shifted against itself.
  Vec2 of(int pair, int body, int other) const;
  /// Adds to the translation of the node's body relative to the opposite one.
  void add(const Mesh& mesh, const ContactNode& node, Vec2 translation);

 private:
  std::map<Key, Vec2> of_first_body_;
};

/// Returns the displacement of contact node i relative to its opposite point, from a vector of openings and slips.
template <typename Jumps>
Vec2 relative_displacement(const Pairing& pairing, const Jumps& jumps, int i) {
  const Vec2 normal = pairing.nodes[i].normal;
  return jumps[pairing.tangential_row(i)] * left(normal) - jumps[i] * normal;
}

/// Pairs the edges of all contact pairs, after `assign_pair_elements`, with the bodies as drawn or translated by
/// `shifts`. The gaps still count from the drawing. `spins` says for each body whether it is free to rotate. Throws
/// `EdgesNotFacing` if the edges of a pair do not face each other.
Pairing pair_edges(const Model& model, const Supports& supports, const std::vector<bool>& spins,
                   const Shifts& shifts = {});

/// Removes the contact nodes that have a negative gap although the drawn bodies do not overlap there. Their normals
/// pass through material, or past the other body.
Pairing without_false_overlaps(const Model& model, Pairing pairing);

/// Like `pair_edges`, but for the bonded pairs only.
Pairing pair_bonds(const Model& model, const Supports& supports, const std::vector<bool>& spins);

/// Returns the uncertainty of the contact normals due to rounded coordinates, in radians: the root sum of squares over
/// the contact nodes. It is added to `ContactOperator::motion_tolerance`.
inline double normal_uncertainty(const Mesh& mesh, const Pairing& pairing) {
  constexpr double max_uncertainty = 1e-4;  // upper limit in radians, so that a wedge's faces never count as parallel
  double uncertainty = 0;
  for (const ContactNode& node : pairing.nodes) uncertainty = std::hypot(uncertainty, 2 * mesh.rounding / node.length);
  // The drafting error is common to all nodes of a drawn edge, so it does not grow with their number.
  return std::clamp(uncertainty, direction_uncertainty(mesh, infinity), max_uncertainty);
}

}  // namespace sgbem
