#pragma once

#include <vector>

#include "solver/model/rigid_pieces.h"

namespace sgbem {

/// The directions in which a node's displacement is prescribed: none, one or both.
struct Restraint {
  int rank = 0;
  Vec2 direction;  ///< if the rank is 1

  bool constrains(Vec2 along) const { return rank == 2 || (rank == 1 && std::abs(cross(direction, along)) < 1e-6); }
  bool operator==(const Restraint&) const = default;
};

/// One condition's demand on one node: direction . u = g. The demands on a node may repeat each other. Their gains are
/// the pseudo-inverse of their directions, so u is the sum of gain g, and each takes gain . r of the node's reaction r.
struct Constraint {
  int condition = 0;
  Vec2 direction;
  std::vector<int> elements;  ///< those at the node that ask for it
  Vec2 gain;
};

struct Supports {
  std::vector<std::vector<Constraint>> constraints;  ///< by node, on elastic bodies
  std::vector<Restraint> restraints;                 ///< by node
  std::vector<RigidPiece> pieces;                    ///< a grip's nodes also have a constraint along x and one along y

  const RigidPiece& rigid_body(int body) const;

  /// The grip that makes a constraint, or null.
  const RigidPiece* grip_of(const Constraint& constraint) const;
};

/// Throws if a motion of a rigid body or grip is loaded, and prescribed as well.
Supports find_supports(const Model& model);

/// By element of an elastic body: in how many directions its own tags prescribe or grip the displacement, from 0 to 2.
/// The axis counts as a roller.
std::vector<int> held_directions(const Model& model);

}  // namespace sgbem
