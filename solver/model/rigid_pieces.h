#pragma once

#include <array>
#include <vector>

#include "solver/model/model.h"

namespace sgbem {

/// An infinitesimal rigid-body motion: u(p) = `translation` + `rotation` e_z x (p - centre).
struct Motion {
  Vec2 centre;
  Vec2 translation;
  double rotation = 0;

  Vec2 at(Vec2 place) const { return translation + rotation * left(place - centre); }
  bool operator==(const Motion&) const = default;
};

/// A unit mass, distributed uniformly along a set of edges and lumped at their nodes.
struct NodalMass {
  std::vector<int> nodes;       ///< in ascending order
  std::vector<double> weights;  ///< the mass at each of `nodes`; the sum is 1
  Vec2 centre;
  double radius = 0;  ///< the radius of gyration about `centre`, the centre of mass
};

/// Returns the lumped unit mass of a body's whole boundary.
NodalMass nodal_mass(const Mesh& mesh, int body);

/// Returns the mass-weighted least-squares fit of a rigid-body motion to `displacement(node)`. For a body of
/// revolution, only the axial translation is kept.
template <typename Displacement>
Motion mean_motion(const Mesh& mesh, const NodalMass& mass, const Displacement& displacement) {
  Motion mean{mass.centre};
  for (int i = 0; i < count(mass.nodes); ++i) {
    const int node = mass.nodes[i];
    const Vec2 weighted = mass.weights[i] * displacement(node);
    mean.translation += weighted;
    mean.rotation += cross(mesh.nodes[node].place - mass.centre, weighted) / (mass.radius * mass.radius);
  }
  return mesh.revolved ? Motion{mass.centre, {0, mean.translation.y}} : mean;
}

/// A set of edges that moves rigidly: a whole rigid body, or a grip (a rigid edge of an elastic body). Its degrees of
/// freedom, called axes, are the translations along x (0) and y (1), and the rotation about the pivot (2).
struct RigidPiece {
  /// The indices of the conditions on one degree of freedom. If there are none, that motion is fixed at zero.
  struct AxisConditions {
    std::vector<int> prescribed_by;
    std::vector<int> loaded_by;
  };

  int body = 0;
  int grip = -1;  ///< the index of the `grip` condition, or -1 for a rigid body
  std::vector<int> elements;
  NodalMass mass;
  Vec2 pivot;  ///< relative to the mesh's origin
  std::array<AxisConditions, 3> axes;

  bool is_grip() const { return grip >= 0; }
  bool is_free(int axis) const { return !axes[axis].loaded_by.empty(); }

  Motion unit_motion(int axis) const { return axis < 2 ? Motion{{}, axis_vector(axis), 0} : Motion{pivot, {}, 1}; }

  /// Returns the rigid-body field whose nodal values, times the nodal masses, are forces equivalent to a unit force at
  /// the pivot (`axis` 0 or 1) or to a unit moment (`axis` 2).
  Motion unit_load(int axis) const;
};

/// Returns all rigid bodies, and then all grips. Throws if a degree of freedom is both prescribed and loaded.
std::vector<RigidPiece> find_rigid_pieces(const Model& model);

}  // namespace sgbem
