#pragma once

#include <memory>

#include "solver/bem/solid/loads.h"

namespace sgbem::solid {

/// The history columns of the tags, as linear functions of the nodal displacements and reactions and of the amplitudes.
struct Probes {
  std::vector<std::string> names;
  Sparse on_displacement, on_reaction;  ///< a column for each name
  Matrix on_amplitudes;                 ///< a row for each name
};

/// What is constant in a run: the model, its supports, its load patterns and its free rigid motions.
struct Structure {
  explicit Structure(Model given);
  Structure(const Structure&) = delete;
  ~Structure();

  /// Returns the rows of a field on the nodes that belong to one body.
  template <typename Dense>
  auto rows_of(int body, Dense& field) const {
    return field.middleRows(3 * mesh.bodies[body].first_node, 3 * mesh.bodies[body].nodes);
  }

  /// Returns the tractions on the points whose consistent forces these are.
  Matrix tractions_of(const Matrix& point_forces) const;

  const Model model;
  const Mesh& mesh = model.mesh;
  const Supports supports{model};
  const Loads loads{model, supports};
  Sparse to_nodes;            ///< sums forces on the points into forces on the nodes
  Sparse to_points;           ///< divides the nodal reactions among the points of the supported faces
  std::vector<Sparse> bases;  ///< by body: orthonormal columns that span its admissible displacements
  Sparse motions;             ///< the free rigid motions, each with a root mean square of 1 on its body
  std::vector<int> motion_bodies;
  Probes probes;

 private:
  struct Mass;
  std::unique_ptr<Mass> mass_;
};

Probes make_probes(const Structure& structure);

}  // namespace sgbem::solid
