#pragma once

#include <functional>

#include "solver/base/dense.h"

namespace sgbem {

/// The quadratic program: minimise x' A x / 2 - b' x subject to x >= lower, with A symmetric positive semidefinite.
struct BoundedQp {
  std::function<Vector(const Vector&)> hessian;  ///< multiplies a vector by the Hessian A
  Vector linear;                                 ///< b in the objective x' A x / 2 - b' x
  Vector lower;                                  ///< the variables' lower bounds; may be minus infinity
};

struct MprgpReport {
  enum class End { converged, unbounded, out_of_steps } end = End::out_of_steps;
  int conjugate_steps = 0;
  int expansion_steps = 0;
  int proportioning_steps = 0;
  int face_steps = 0;

  int steps() const { return conjugate_steps + expansion_steps + proportioning_steps + face_steps; }
};

/// Dostal's MPRGP (modified proportioning with reduced gradient projections). `x` holds the initial guess and receives
/// the result. The iteration has converged when the norm of the projected gradient is at most `tolerance`.
///
/// In exact arithmetic, conjugate gradients minimise over a face of the feasible set in n steps for n variables.
/// Stiffness contrasts and graded meshes make them far slower, so after every n steps the face is solved directly.
///
/// Z. Dostal and J. Schoberl, Computational Optimization and Applications 30 (2005) 23-43.
MprgpReport mprgp(const BoundedQp& qp, double tolerance, int max_steps, Vector& x);

}  // namespace sgbem
