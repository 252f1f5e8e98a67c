#pragma once

#include "solver/bem/solid/fields.h"
#include "solver/bem/solid/particular_solution.h"
#include "solver/model/solid/supports.h"

namespace sgbem::solid {

/// The loads and prescribed displacements as a sum of fixed patterns times amplitudes that depend only on time. A
/// formula in both time and space has a pattern for each node.
class Loads {
 public:
  struct Pattern {
    int condition = 0;
    Vec3 position;                 ///< at which the condition's formula gives the amplitude
    bool is_displacement = false;  ///< thermal expansion counts as one, since viscosity does not delay it
  };

  Loads(const Model& model, const Supports& supports);

  /// Throws if an amplitude is not finite, or if supports conflict.
  Vector amplitudes(double time) const;

  VolumeLoad volume_load(int body, const Vector& amplitudes) const;

  // Each matrix has a column for each pattern.
  std::vector<Pattern> patterns;
  Sparse point_forces;   ///< the consistent forces of the applied tractions, on the points
  Sparse displacements;  ///< prescribed, on the nodes
  Sparse intensities;    ///< the `VolumeLoad` of each body in turn

 private:
  class Builder;

  const Model& model_;
  std::vector<std::pair<int, Vec3>>
      junctions_;    ///< a condition, and a place where others prescribe its displacement too
  Sparse mismatch_;  ///< maps the amplitudes to the disagreement at each junction
};

/// Returns point forces on a rigid piece whose resultants about its pivot are the columns of the identity. Their work
/// on its displacement is therefore its six motions.
Sparse unit_loads(const Mesh& mesh, const RigidPiece& piece);

}  // namespace sgbem::solid
