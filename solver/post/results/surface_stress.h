#pragma once

#include <map>

#include "solver/base/dense.h"
#include "solver/base/sparse.h"
#include "solver/bem/structure/bodies.h"
#include "solver/contact/pairing/pairing.h"

namespace sgbem {

/// The stress at the boundary nodes in the edge's tangent and normal axes, with a column for each step.
struct SurfaceStresses {
  Matrix along;   ///< the normal stress along the edge: the output SurfaceStress
  Matrix across;  ///< the normal traction
  Matrix shear;
  Matrix hoop;  ///< the out-of-plane stress; empty in a plane body without expansion, where the others determine it
  std::map<std::pair<int, int>, double> cusp_errors;  ///< by column and node: the predicted error of a recovered cusp
};

/// Recovers the boundary stress from the tangential strain and the traction, by Hooke's law. Nodal values are
/// interpolated between the midpoints of the two adjacent elements.
class SurfaceStressRecovery {
 public:
  explicit SurfaceStressRecovery(const Model& model);

  /// The normal and shear contact tractions are given per mesh node, with a column for each step.
  SurfaceStresses stresses(const BodyLoads& body_loads, const Bodies::Fields& fields, Matrix contact_normal,
                           Matrix contact_tangential) const;

 private:
  void add_hoop_stress(const Matrix& strain, const Matrix& intensities, SurfaceStresses& stresses) const;

  const Model& model_;
  Sparse strain_, hoop_strain_;            ///< map nodal displacements to the tangential and hoop strains
  Sparse normal_, tangential_;             ///< map element tractions to their components at the nodes
  Vector per_strain_, per_normal_stress_;  ///< the surface stress per unit tangential strain and normal traction
};

/// Linear maps from one pairing's contact vectors to the mesh nodes of the elastic bodies.
struct ContactSurfaceMaps {
  ContactSurfaceMaps(const Model& model, const Pairing& pairing);

  Sparse normal, tangential;  ///< contact forces to the normal and shear stress
  Sparse shear;               ///< contact forces to the output ContactShear
  Sparse slip;                ///< displacement jumps to the output Slip
};

}  // namespace sgbem
