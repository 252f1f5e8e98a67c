#pragma once

#include "solver/model/solid/model.h"

namespace sgbem::solid {

constexpr int rigid_freedoms = 6;  ///< the translations along x, y and z, and the rotations about them

/// Returns the displacement of a unit rigid motion at `offset` from the point that it rotates about.
inline Vec3 rigid_mode(int freedom, Vec3 offset) {
  return freedom < 3 ? Vec3::axis(freedom) : cross(Vec3::axis(freedom - 3), offset);
}

/// A rigid body, or a grip on an elastic one.
struct RigidPiece {
  int body = 0;
  int grip = -1;  ///< the tag of a grip
  std::vector<int> faces;
  Vec3 pivot;
  std::array<std::vector<int>, rigid_freedoms> prescribed_by;  ///< the conditions, by degree of freedom
  std::array<bool, rigid_freedoms> is_loaded{};
  std::set<int> tags;  ///< those of its conditions

  bool is_free(int freedom) const { return is_loaded[freedom] && prescribed_by[freedom].empty(); }
  Vec3 mode(int freedom, Vec3 position) const { return rigid_mode(freedom, position - pivot); }
};

/// A direction in which a face holds a node of an elastic body.
struct Constraint {
  int point = 0;
  int condition = 0;
  Vec3 direction;

  /// The node's displacement per unit of the prescribed value. Its dot product with the node's reaction is this
  /// constraint's part of it. Constraints on the same direction share by the areas of their points.
  Vec3 gain;
};

/// The kinematic constraints of a model. Throws if a support blocks a grip's released motion.
struct Supports {
  explicit Supports(const Model& model);

  /// Whether a condition acts on a face through its rigid piece.
  bool acts_on_piece(const Model& model, const Condition& condition, int face) const;

  std::vector<RigidPiece> pieces;
  std::vector<int> piece_of_face;                    ///< or -1
  std::vector<int> piece_of_node;                    ///< or -1
  std::vector<std::vector<Constraint>> constraints;  ///< by node; a grip has three at each of its points
  std::vector<std::vector<Vec3>> free_directions;    ///< by node: orthonormal, and none on a rigid piece
};

}  // namespace sgbem::solid
