#pragma once

#include <string>
#include <vector>

#include "solver/bem/structure/loads.h"

namespace sgbem {

/// The history outputs of the tags in BoundaryConditions, as linear functionals of the nodal fields and load factors.
struct Probes {
  struct Probe {
    std::string name;
    bool of_displacement = false;  ///< true for a displacement or rotation, false for a force or moment
    int tag = 0;
    int axis = 0;  ///< 0 for x, 1 for y, 2 for a rotation or a moment

    bool is_rotational() const { return axis == 2; }
  };

  std::vector<Probe> probes;
  Sparse on_displacement;  ///< the weights of the nodal displacements, with a column for each history output
  Sparse on_reaction;      ///< the weights of the nodal reactions, with a column for each history output
  Matrix on_loads;         ///< the weights of the load factors, with a row for each history output
};

/// Returns the share of `tag` in the reaction on one axis of `piece`, a rigid body or a rigidly moving set of edges.
/// The tags that prescribe that axis share equally; if there are none, all tags with a condition on `piece` do.
double reaction_share(const Model& model, const RigidPiece& piece, int axis, int tag);

Probes make_probes(const Model& model, const Supports& supports, const Loads& loads);

/// Returns the matrix that maps nodal reactions to mean element tractions. Each support's share of a nodal reaction is
/// distributed over that support's elements at the node.
Sparse reaction_tractions(const Mesh& mesh, const Supports& supports);

}  // namespace sgbem
