#pragma once

#include <vector>
#include "solver/base/dense.h"
#include "solver/base/sparse.h"
#include "solver/bem/structure/bodies.h"
#include "solver/contact/pairing/pairing.h"

namespace sgbem {

/// The stress at the nodes, in the axes of the edge, with a column for each state.
struct SurfaceStresses {
  Matrix along;   ///< SurfaceStress
  Matrix across;  ///< the normal traction
  Matrix shear;
  Matrix hoop;  ///< normal to the section. It is empty where the others tell it: in a plane body that does not expand.
};

/// Recovers the stress on the outlines from the strain along them and the traction on them. A node takes the values
/// of its two elements, interpolated between their middles.
class Surface {
 public:
  explicit Surface(const Model& model);

  /// The contact's tractions are by node; see `ContactSurface`.
  SurfaceStresses stresses(const BodyLoads& body_loads, const Bodies::Fields& fields, Matrix contact_normal,
                           Matrix contact_tangential) const;

 private:
  void add_hoop_stress(const Matrix& strain, const Matrix& intensities, SurfaceStresses& stresses) const;

  const Model& model_;
  Sparse strain_, hoop_strain_;  ///< by displacements
  Sparse normal_, tangential_;   ///< by elements' tractions
  Vector per_strain_, per_normal_stress_;
};

/// What one pairing means for the nodes of the elastic bodies. Each matrix has a row for each node.
struct ContactSurface {
  ContactSurface(const Model& model, const Pairing& pairing);

  Sparse normal, tangential;  ///< the contact's part of the stress, by contact forces
  Sparse shear;               ///< ContactShear, by contact forces
  Sparse slip;                ///< Slip, by jumps
};

}  // namespace sgbem
