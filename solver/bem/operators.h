#pragma once

#include "solver/base/dense.h"
#include "solver/base/heartbeat.h"
#include "solver/base/workspace.h"
#include "solver/bem/shape.h"
#include "solver/model/material.h"

namespace sgbem {

/// The Galerkin matrices of one body, for continuous piecewise linear displacements u and piecewise constant tractions,
/// whose unknowns are the element resultants f. Both interleave x and y. The boundary integral equation is V f = B u.
class Operators {
 public:
  Operators(
      const Shape& shape, const Material& material, const ProgressCallback& report = [](double) {});

  Eigen::Map<Matrix> single_layer() const { return matrices_[0]; }   ///< the single-layer matrix V; lower triangle only
  Eigen::Map<Matrix> double_layer() const { return matrices_[1]; }   ///< B = mass matrix / 2 + double-layer matrix
  Eigen::Map<Matrix> hypersingular() const { return matrices_[2]; }  ///< the hypersingular matrix W; lower triangle

  /// Overwrites the single-layer matrix with its Cholesky factor. Throws if a degenerate shape makes it indefinite.
  void factor_single_layer();

  /// Returns the lower triangle of the Steklov-Poincare operator (the boundary stiffness) S = W + B' inv(V) B. It
  /// overwrites the hypersingular matrix W, and destroys the single-layer matrix V and the double-layer matrix B.
  Eigen::Map<Matrix> reduce_to_stiffness(const ProgressCallback& report = [](double) {});

 private:
  Workspace matrices_;  ///< the three Galerkin matrices, and for a plane body scratch space for the kernel means
};

/// Assembles the Galerkin matrices of a plane body. `scratch` must have space for one more matrix of the same size.
void assemble_plane(const Shape& shape, const Material& material, const Operators& operators, double* scratch);
void assemble_axisymmetric(const Shape& shape, const Material& material, const Operators& operators,
                           const ProgressCallback& report);

/// Returns the rigid-body modes of a plane body (two translations, one rotation) as columns with entries of order 1.
Matrix rigid_body_modes(const Shape& shape);

/// Returns, for each column of `displacement`, its least-squares fit in `rows` by a combination of `motions`.
///
/// A rigid-body motion causes no force, but the compression error would give it a spurious one, which matters if a body
/// moves far more than it deforms. So callers subtract this part before they apply a compressed operator.
Matrix rigid_body_part(const Matrix& motions, const std::vector<int>& rows, const ConstMatrixView& displacement);

}  // namespace sgbem
