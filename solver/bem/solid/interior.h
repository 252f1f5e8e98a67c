#pragma once

#include "solver/bem/solid/fields.h"
#include "solver/bem/solid/particular_solution.h"
#include "solver/geometry/solid/search.h"

namespace sgbem::solid {

/// The displacement and the stress inside an elastic body, from Somigliana's identities.
class Interior {
 public:
  struct Values {
    Vec3 displacement;
    Tensor stress;
  };

  /// `displacement` is on the nodes of the mesh. `tractions` are those of the consistent forces, and like `stresses`
  /// are on its points. The mesh, the search of the body and the stresses must outlive this object.
  Interior(const Mesh& mesh, int body, const SurfaceSearch& search, const Material& material,
           const Vector& displacement, const Vector& tractions, const std::vector<Tensor>& stresses,
           const VolumeLoad& load);

  /// Returns the values at a point whose `signed_closest` is `foot`. A point outside takes those of the surface.
  Values at(Vec3 position, const SurfaceSearch::Hit& foot) const;

 private:
  /// The fields at a quadrature point, less the particular solution. The last two include the weight.
  struct Sample {
    Vec3 position, displacement, normal, force;
  };

  class Sum;

  Sample sample(int index, Vec2 at, double weight) const;
  void add_near(int index, const std::array<Vec2, 3>& corners, int depth, Sum& sum) const;
  Values identities(Vec3 position, const Location& foot) const;

  const Mesh& mesh_;
  const Mesh::Body& body_;
  const SurfaceSearch& search_;
  Material material_;
  const std::vector<Tensor>& stresses_;
  ParticularSolution particular_;
  std::vector<Triangle> displacements_, tractions_;  ///< by element of the body
  std::vector<Sample> far_samples_;
};

}  // namespace sgbem::solid
