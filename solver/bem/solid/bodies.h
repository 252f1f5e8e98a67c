#pragma once

#include "solver/bem/solid/elastic_body.h"

namespace sgbem::solid {

/// The factored bodies of a structure, and their response to each load pattern.
class Bodies {
 public:
  /// Linear functions of a solution, with a row for each.
  struct Functionals {
    Matrix on_displacement;
    Sparse on_contact_forces;  ///< on the nodes
    Matrix on_amplitudes;

    Vector operator()(const Vector& displacement, const Vector& contact_forces, const Vector& amplitudes) const {
      return on_displacement * displacement + on_contact_forces * contact_forces + on_amplitudes * amplitudes;
    }
  };

  /// Takes from the cache the bodies that have not changed, and leaves its own there. `gaps` has each node's distance
  /// from contact. Throws first if the matrices, and `other_bytes` beside them, would not fit in memory.
  Bodies(const Structure& structure, const std::vector<double>& gaps, double other_bytes, BodyCache& cache,
         const ProgressCallback& report);

  /// Null for a rigid body.
  const ElasticBody* elastic(int body) const { return elastic_[body].get(); }

  /// Returns the elastic displacements under nodal forces, with all supports at rest.
  Matrix displacements(const Matrix& forces) const;

  /// Returns the reactions on the nodes of elastic and rigid bodies.
  Matrix reactions(const Matrix& displacements, const Matrix& contact_forces, const Matrix& amplitudes) const;

  const Structure& structure;

  // Each matrix has a column for each load pattern.
  Matrix load_forces;        ///< on the nodes, with the equivalent forces of the volume loads
  Matrix load_displacement;  ///< without contact, and without a free rigid motion
  Matrix generalised_loads;  ///< by free rigid motion
  Matrix load_sizes;         ///< by free rigid motion: the sum of the magnitudes of the forces on its body

  Functionals conjugates;  ///< by load pattern: the displacement or the reaction that does work with its amplitude
  Functionals probes;

 private:
  void factor(const std::vector<double>& gaps, double other_bytes, BodyCache& cache, const ProgressCallback& report);
  Matrix add_volume_loads(int body);
  Functionals functionals(const Matrix& on_displacement, const Sparse& on_reaction, const Matrix& on_amplitudes) const;

  /// Returns the nodal forces that hold the displacements of all bodies.
  Matrix forces(const Sparse& displacements) const;

  std::vector<std::shared_ptr<const ElasticBody>> elastic_;
};

}  // namespace sgbem::solid
