#pragma once

#include <vector>

#include "solver/model/rigid_pieces.h"

namespace sgbem {

/// The directions in which a node's displacement is prescribed.
struct Restraint {
  int rank = 0;    ///< the number of independent constrained directions: 0, 1 or 2
  Vec2 direction;  ///< the constrained direction, if `rank` is 1

  bool constrains(Vec2 along) const { return rank == 2 || (rank == 1 && std::abs(cross(direction, along)) < 1e-6); }
  bool operator==(const Restraint&) const = default;
};

/// One scalar constraint, direction . u = g, that a condition imposes on a node. A node's constraints may be redundant.
/// With their directions as the rows of D, `gain` is this constraint's column of the pseudo-inverse of D. Hence u = sum
/// of gain g, and this constraint's share of the nodal reaction r is gain . r.
struct Constraint {
  int condition = 0;
  Vec2 direction;
  std::vector<int> elements;  ///< the adjacent elements that impose the constraint
  Vec2 gain;
};

struct Supports {
  std::vector<std::vector<Constraint>> constraints;  ///< for each node; empty on rigid bodies
  std::vector<Restraint> restraints;                 ///< for each node
  std::vector<RigidPiece> pieces;  ///< rigid bodies and grips; a grip's nodes also have constraints along x and y

  const RigidPiece& rigid_body(int body) const;

  /// Returns the grip that imposes the constraint, or null if an ordinary support imposes it.
  const RigidPiece* grip_of(const Constraint& constraint) const;
};

/// Collects the model's constraints. Throws if a motion of a rigid body or grip is both loaded and prescribed.
Supports find_supports(const Model& model);

/// Returns, for each element of an elastic body, the number of directions (0 to 2) in which supports or grips on its
/// own tags constrain the displacement. The axis of revolution counts as a roller support.
std::vector<int> constrained_directions(const Model& model);

}  // namespace sgbem
