#pragma once

#include <functional>

#include "solver/base/dense.h"

namespace sgbem {

/// Minimise x' A x / 2 - b' x subject to x >= lower, with A symmetric and positive semidefinite.
struct BoundedQp {
  std::function<Vector(const Vector&)> hessian;  ///< x -> A x
  Vector linear;                                 ///< b
  Vector lower;                                  ///< may be minus infinity
};

struct MprgpReport {
  enum class End { converged, unbounded, out_of_steps } end = End::out_of_steps;
  int conjugate_steps = 0;
  int expansion_steps = 0;
  int proportioning_steps = 0;
  int face_steps = 0;

  int steps() const { return conjugate_steps + expansion_steps + proportioning_steps + face_steps; }
};

/// Dostal's modified proportioning with reduced gradient projections. Starts from x, and ends when the norm of the
/// projected gradient is at most `tolerance`.
///
/// Conjugate gradients should minimise over a face in as many steps as there are variables. Stiff bodies between soft
/// ones and graded meshes make them far slower, so after that many steps the face is solved by a factorisation.
///
/// Z. Dostal and J. Schoberl, Computational Optimization and Applications 30 (2005) 23-43.
MprgpReport mprgp(const BoundedQp& qp, double tolerance, int most_steps, Vector& x);

}  // namespace sgbem
