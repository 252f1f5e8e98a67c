#pragma once

#include <array>
#include <vector>

#include "solver/model/model.h"

namespace sgbem {

/// The small rigid motion u(p) = shift + turn left(p - centre).
struct Motion {
  Vec2 centre;
  Vec2 shift;
  double turn = 0;

  Vec2 at(Vec2 place) const { return shift + turn * left(place - centre); }
  bool operator==(const Motion&) const = default;
};

/// Some edges as weights on their nodes.
struct NodalMass {
  std::vector<int> nodes;       ///< in order
  std::vector<double> weights;  ///< of these; they add up to 1
  Vec2 centre;
  double radius = 0;  ///< of gyration
};

/// Of a body's whole boundary.
NodalMass nodal_mass(const Mesh& mesh, int body);

/// The mean translation and rotation of a displacement, which is a function of the node. A body of revolution has
/// only the translation along its axis.
template <typename Displacement>
Motion mean_motion(const Mesh& mesh, const NodalMass& mass, const Displacement& displacement) {
  Motion mean{mass.centre};
  for (int i = 0; i < count(mass.nodes); ++i) {
    const int node = mass.nodes[i];
    const Vec2 moved = mass.weights[i] * displacement(node);
    mean.shift += moved;
    mean.turn += cross(mesh.nodes[node].place - mass.centre, moved) / (mass.radius * mass.radius);
  }
  return mesh.revolved ? Motion{mass.centre, {0, mean.shift.y}} : mean;
}

/// Edges that move as one: a rigid body, or a grip on an elastic body. Its axes are 0 and 1 for shifts along x and y,
/// and 2 for the turn about its pivot.
struct RigidPiece {
  /// The conditions on one axis. With none, it is held at zero.
  struct AxisConditions {
    std::vector<int> prescribed_by;
    std::vector<int> loaded_by;
  };

  int body = 0;
  int grip = -1;  ///< its row among the conditions, or -1 for a rigid body
  std::vector<int> elements;
  NodalMass mass;
  Vec2 pivot;  ///< relative to the mesh's origin
  std::array<AxisConditions, 3> axes;

  bool is_grip() const { return grip >= 0; }
  bool is_free(int axis) const { return !axes[axis].loaded_by.empty(); }

  Motion unit_motion(int axis) const { return axis < 2 ? Motion{{}, axis_vector(axis), 0} : Motion{pivot, {}, 1}; }

  /// Times the nodes' weights, forces whose resultant is a unit force at the pivot, or a unit moment.
  Motion unit_load(int axis) const;
};

/// Throws if a motion is both prescribed and loaded.
std::vector<RigidPiece> find_rigid_pieces(const Model& model);

}  // namespace sgbem
