#pragma once

#include <string>
#include <vector>

#include "solver/bem/structure/loads.h"

namespace sgbem {

/// The history's columns for the tags in BoundaryConditions, as linear measures of the nodal fields.
struct Probes {
  struct Probe {
    std::string name;
    bool of_displacement = false;  ///< or else of the reactions and loads
    int tag = 0;
    int axis = 0;  ///< 2 for a rotation or a moment

    bool is_rotational() const { return axis == 2; }
  };

  std::vector<Probe> probes;
  Sparse on_displacement;  ///< nodal weights, a column for each probe
  Sparse on_reaction;
  Matrix on_loads;  ///< probes by load patterns
};

/// The part that a tag reports of what holds a motion of a rigid body or a grip. The tags that prescribe the motion
/// share it, or else all that have a row.
double reported_fraction(const Model& model, const RigidPiece& piece, int axis, int tag);

Probes make_probes(const Model& model, const Supports& supports, const Loads& loads);

/// The elements' mean tractions by the nodes' reactions. A tag's part of a reaction is spread over its elements there.
Sparse reaction_tractions(const Mesh& mesh, const Supports& supports);

}  // namespace sgbem
