#pragma once

#include "solver/bem/solid/structure.h"
#include "solver/contact/laws/law_nodes.h"

// A vector over m contact nodes holds their m normal components, then m along the first tangent, and m along the
// second. The jumps are the opening, and the displacement of the node's side less the other's. The forces are the
// pressure and the shear on the node's side, times its area.
namespace sgbem::solid {

/// A place at which the contact laws are enforced: a node of the non-mortar side, or of an edge that indents a face.
struct ContactNode {
  int pair = 0;
  int side = 0;  ///< of the pair, on which the node lies
  int point = 0;
  Location own, opposite;          ///< two places that face each other, near the node
  std::array<Vec3, 3> axes;        ///< the directions of its three forces on its own side; the first points into that
  std::array<Vec3, 3> resultants;  ///< the same, as means over its area
  double area = 0;
  double gap = 0;  ///< initial, between the smooth surfaces
  bool is_tip = false;
  bool is_bonded = false;
  Vec3 local_normal = axes[0];  ///< the common normal at `own`, where `axes` has its mean

  /// Returns the tangential part of a vector of forces or jumps, in the global axes.
  Vec3 tangential(const Vector& values, int index) const {
    return values[values.size() / 3 + index] * axes[1] + values[2 * values.size() / 3 + index] * axes[2];
  }
};

/// The interpolation of contact results to a point of either side.
struct Sample {
  int pair = 0;
  int side = 0;
  int point = 0;
  std::array<int, 3> nodes{};
  std::array<double, 3> weights{};  ///< the largest first
};

struct Pairing {
  int size() const { return count(nodes); }

  std::vector<ContactNode> nodes;
  std::vector<Sample> samples;  ///< a point has several if it faces several faces
  Sparse point_forces;          ///< maps contact forces to forces on the points; its transpose gives the jumps
  std::array<Sparse, 2> means;  ///< from values on the points to their means at the nodes: on their side, and opposite
};

/// A pairing under construction.
struct PairingEntries {
  std::vector<ContactNode> nodes;
  std::vector<Sample> samples;
  Entries point_forces;  ///< with the column 3 * node + component
  std::array<Entries, 2> means;
};

/// Pairs the faces of all contact pairs. Throws if those of a listed pair do not face each other.
Pairing pair_faces(const Structure& structure);

/// Returns what the interface laws need of the nodes.
LawNodes law_nodes(const Structure& structure, const Pairing& pairing);

}  // namespace sgbem::solid
