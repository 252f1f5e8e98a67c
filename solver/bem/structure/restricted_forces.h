#pragma once

#include "solver/base/sparse.h"
#include "solver/geometry/outline/mesh.h"

namespace sgbem {

/// The map from contact forces to nodal forces, restricted to the rows and columns that act on one body.
struct RestrictedForces {
  std::vector<int> nodes;       ///< the contact nodes on the body
  std::vector<int> rows;        ///< their normal and tangential components, node by node
  std::vector<int> components;  ///< the loaded components of the body's own nodal vector
  Sparse forces;                ///< maps `rows` to `components`
};

/// Returns each body's part of `nodal_forces`, whose columns are the normal and then the tangential contact forces.
std::vector<RestrictedForces> restrict_to_bodies(const Mesh& mesh, const Sparse& nodal_forces);

}  // namespace sgbem
