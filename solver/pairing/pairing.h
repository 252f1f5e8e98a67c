#pragma once

#include <array>
#include <vector>

#include <span>
#include "solver/core/entries.h"
#include "solver/model/supports.h"

namespace sgbem {

/// A node of the non-mortar side, or a corner of either side. It carries the contact forces P = length p and Q = length
/// q.
struct ContactNode {
  int pair = 0;            ///< an index into the model's pairs
  int node = 0;            ///< of the mesh
  int element = 0;         ///< one that it lies on
  int opposite = 0;        ///< the element that it faces
  int next = -1;           ///< the contact node that follows along the edge
  Vec2 normal;             ///< common to both sides, out of this node's body
  double length = 0;       ///< its tributary length; beside a pointed tip, as seen along the normal
  double gap = 0;          ///< between the smooth curves, before any load
  bool redundant = false;  ///< whether a support or another contact node may hold the same motion
  bool alone = false;      ///< whether it is a corner with a constraint of its own, and no mortar node
  double beyond = 0;       ///< a further length up to the tip of a crack, which has this node's traction
  double tip_slope = 0;    ///< `Tip::slope`, if it is at or beside a pointed tip
  bool cut_off = false;    ///< whether the tagged edges end here while both bodies go on
  int corner = -1;         ///< a corner of the mesh that it lies on or faces, unless that is on a line of symmetry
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

/// Which points face which, found once in the undeformed state. With m contact nodes, contact vectors hold the m normal
/// parts and then the m tangential ones: the forces (P, Q), and the jumps (opening, slip).
struct Pairing {
  std::vector<ContactNode> nodes;
  Entries nodal_forces;         ///< mesh nodes by contact forces. Its transpose gives the jumps.
  Entries tractions;            ///< elements' mean tractions by contact forces
  std::vector<Sample> samples;  ///< in the order of their elements and ends
  std::vector<ContactEdge> edges;

  int size() const { return count(nodes); }

  /// Where a node's tangential part is in a contact vector. Its normal part is at its own number.
  int tangential_row(int node) const { return size() + node; }
  std::span<const Sample> samples_at(int element, int end) const;
};

/// 1 / E*, the sum of (1 - nu^2) / E over a contact node's two bodies.
inline double inverse_modulus(const Model& model, const ContactNode& node) {
  return model.materials[model.mesh.elements[node.element].body].compliance() +
         model.materials[model.mesh.elements[node.opposite].body].compliance();
}

/// The model's pairs must be placed. `spins` tells for each body whether it is free to turn. Throws if the edges of a
/// pair do not face each other.
Pairing pair_edges(const Model& model, const Supports& supports, const std::vector<bool>& spins);

}  // namespace sgbem
