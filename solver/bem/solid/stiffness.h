#pragma once

#include "solver/base/dense.h"
#include "solver/base/heartbeat.h"
#include "solver/geometry/solid/mesh.h"
#include "solver/model/material.h"

namespace sgbem::solid {

/// Returns a body's Steklov-Poincare matrix S = W + B' inv(V) B, which maps its nodal displacements to nodal forces.
/// Displacements are quadratic, and tractions linear and continuous within each face. Its null space is exactly that of
/// the rigid motions. Throws if V is singular.
Matrix steklov_poincare(const Mesh& mesh, int body, const Material& material, const ProgressCallback& report);

/// Returns the displacements of a body's nodes under six rigid motions, which are orthonormal in the mean over its
/// area.
Matrix rigid_motions(const Mesh& mesh, int body);

/// Returns the fraction of a body's area that belongs to each displacement component.
Vector area_fractions(const Mesh& mesh, int body);

/// Returns the number of a body's traction unknowns.
int traction_unknowns(const Mesh& mesh, int body);

}  // namespace sgbem::solid
