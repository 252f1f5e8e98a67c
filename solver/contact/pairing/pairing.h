#pragma once

#include <array>
#include <vector>

#include <set>
#include <span>
#include "solver/base/entries.h"
#include "solver/base/error.h"
#include "solver/model/supports.h"

namespace sgbem {

/// A node of the non-mortar side, or a corner of either side. It carries the contact forces P = area p and Q = area q.
struct ContactNode {
  int pair = 0;              ///< an index into the model's pairs
  int node = 0;              ///< of the mesh
  int element = 0;           ///< one that it lies on
  int opposite = 0;          ///< the element that it faces
  int next = -1;             ///< the contact node that follows along the edge
  Vec2 normal;               ///< common to both sides, out of this node's body
  double length = 0;         ///< its tributary length; beside a pointed tip, as seen along the normal
  double gap = 0;            ///< between the smooth curves, before any load
  bool redundant = false;    ///< whether a support or another contact node may hold the same motion
  bool alone = false;        ///< whether it is a corner with a constraint of its own, and no mortar node
  double beyond = 0;         ///< a further length up to the tip of a crack, which has this node's traction
  double tip_slope = 0;      ///< `Tip::slope`, if it is at or beside a pointed tip
  bool cut_off = false;      ///< whether the tagged edges end here while both bodies go on
  double opposite_xi = 0;    ///< in large sliding, where it faces that element
  int corner = -1;           ///< a corner of the mesh that it lies on or faces, unless that is on a line of symmetry
  int bond = -1;             ///< if it is glued: its number in the pairing of the bodies as they were drawn
  double circumference = 1;  ///< the mean over its tributary length; see `Mesh::circumference`

  double area() const { return length * circumference; }
};

/// Where a point of a contact edge reads its values: between two contact nodes.
struct Sample {
  int first = 0;
  int second = 0;
  double xi = 0;    ///< from 0 at the first to 1 at the second
  int element = 0;  ///< the point is one end of this
  int end = 0;

  template <typename Values>
  double of(const Values& value) const {
    return xi == 0 ? value(first) : (1 - xi) * value(first) + xi * value(second);
  }
};

/// One side of a pair.
struct ContactEdge {
  int pair = 0;
  int side = 0;
  std::vector<int> elements;  ///< chain after chain, each in order
  std::vector<int> partners;  ///< the other side's elements, by number
};

/// Which points face which, in one position of the bodies. With m contact nodes, contact vectors hold the m normal
/// parts and then the m tangential ones: the forces (P, Q), and the jumps (opening, slip).
struct Pairing {
  std::vector<ContactNode> nodes;
  Entries nodal_forces;  ///< mesh nodes by contact forces. Its transpose gives the jumps.
  Entries tractions;     ///< elements' mean tractions by contact forces
  /// The ends of elements, 2 element + end, by contact nodes: the area of either side that a node stands for there.
  /// Unlike the mortar weights, none is negative. Only large sliding has them.
  Entries footprints;
  std::vector<Sample> samples;  ///< in the order of their elements and ends
  std::vector<ContactEdge> edges;
  double finest_element = infinity;  ///< of a pairing that this is a part of

  int size() const { return count(nodes); }

  /// Where a node's tangential part is in a contact vector. Its normal part is at its own number.
  int tangential_row(int node) const { return size() + node; }
  std::span<const Sample> samples_at(int element, int end) const;

  /// Turns the directions of each node's forces by an angle.
  void rotate(const std::vector<double>& angles);
};

/// Some of the nodes of a pairing.
struct PairingPart {
  const Pairing& pairing;
  std::vector<bool> kept;
};

/// One pairing of all their nodes, in the order of the pairs.
Pairing joined(const std::vector<PairingPart>& parts);

/// The shortest element at any contact node.
double finest_element(const Mesh& mesh, const Pairing& pairing);

/// 1 / E*, the sum of (1 - nu^2) / E over a contact node's two bodies.
inline double inverse_modulus(const Model& model, const ContactNode& node) {
  return model.materials[model.mesh.elements[node.element].body].compliance() +
         model.materials[model.mesh.elements[node.opposite].body].compliance();
}

/// About the displacement that a unit force on a contact node causes beside its neighbours.
inline double local_flexibility(const Model& model, const ContactNode& node) {
  return inverse_modulus(model, node) / node.circumference;
}

/// The two nodes of the opposite side on which a contact node's couple acts. A travelling contact may meet elements
/// that are far shorter than its own, and a couple on one of those would only dent it.
std::array<int, 2> couple_nodes(const Model& model, const ContactNode& node);

/// Some elements of a pair that are to face each other.
struct SurfacePair {
  int pair = 0;
  Pair::Sides sides;  ///< the non-mortar one first; each lies on one body
  bool swapped = false;

  /// Which side of the pair one of those is.
  int side(int k) const { return swapped ? 1 - k : k; }
};

/// The pieces of a pair that have an elastic side. Throws if a row of Contacts has only rigid ones.
std::vector<SurfacePair> surface_pairs_of(const Model& model, const Supports& supports, int pair);

/// Both sides of a pair, from their elements.
std::array<ContactEdge, 2> edges_of(const Mesh& mesh, int pair, const std::array<std::set<int>, 2>& elements);

/// Pairs the edges of bodies that have been moved and strained. It leaves out `Pairing::edges`.
Pairing pair_moved_edges(const Model& moved, const Supports& supports, const std::vector<bool>& spins,
                         const std::vector<SurfacePair>& surface_pairs);

/// A row of Contacts whose edges do not look at each other.
class NoFacing : public Error {
 public:
  NoFacing(const Model& model, int pair);

  int pair;
};

/// The model's pairs must be placed. `spins` tells for each body whether it is free to turn. Throws if the edges of a
/// pair do not face each other.
Pairing pair_edges(const Model& model, const Supports& supports, const std::vector<bool>& spins);

/// The same for the bonds alone.
Pairing pair_bonds(const Model& model, const Supports& supports, const std::vector<bool>& spins);

}  // namespace sgbem
