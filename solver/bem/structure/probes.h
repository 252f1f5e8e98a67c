#pragma once

#include <string>
#include <vector>

#include "solver/bem/structure/loads.h"

namespace sgbem {

/// The history outputs of the tags in BoundaryConditions, as linear functionals of the nodal fields and load
/// amplitudes.
struct Probes {
  struct Probe {
    std::string name;
    bool of_displacement = false;  ///< true for a displacement or rotation, false for a force or moment
    int tag = 0;
    int axis = 0;  ///< 0 for x, 1 for y, 2 for a rotation or a moment

    bool is_rotational() const { return axis == 2; }
  };

  std::vector<Probe> probes;
  Sparse on_displacement;  ///< the weights of the nodal displacements, with a column for each probe
  Sparse on_reaction;      ///< the weights of the nodal reactions, with a column for each probe
  Matrix on_loads;         ///< the weights of the load amplitudes, with a row for each probe
};

/// Returns the fraction of the reaction on one axis of a rigid body or grip that is attributed to `tag`. The tags that
/// prescribe that axis share it equally; if there are none, all tags with a condition on the piece do.
double reaction_share(const Model& model, const RigidPiece& piece, int axis, int tag);

Probes make_probes(const Model& model, const Supports& supports, const Loads& loads);

/// Returns the matrix that maps nodal reactions to mean element tractions. Each support's share of a nodal reaction is
/// distributed over that support's elements at the node.
Sparse reaction_tractions(const Mesh& mesh, const Supports& supports);

}  // namespace sgbem
