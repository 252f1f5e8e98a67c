#pragma once

#include "solver/base/heartbeat.h"
#include "solver/base/workspace.h"
#include "solver/bem/shape.h"
#include "solver/model/material.h"

namespace sgbem {

/// The Galerkin matrices of one body, for continuous linear displacements u and a constant traction on each element,
/// given by its resultant f. Both have x and y interleaved. The boundary integral equation is V f = B u.
class Operators {
 public:
  Operators(
      const Shape& shape, const Material& material, const Reporter& report = [](double) {});

  /// V, in its lower triangle.
  Eigen::Map<Matrix> single_layer() const { return matrices_[0]; }

  /// B = M / 2 + K
  Eigen::Map<Matrix> double_layer() const { return matrices_[1]; }

  /// W, in its lower triangle.
  Eigen::Map<Matrix> hypersingular() const { return matrices_[2]; }

  /// Replaces V by its Cholesky factor. Throws if the shape is too degenerate to have one.
  void factor_single_layer();

  /// Turns W into the stiffness on the boundary, S = W + B' inv(V) B, and returns it. This uses up V and B.
  Eigen::Map<Matrix> reduce_to_stiffness(const Reporter& report = [](double) {});

 private:
  Workspace matrices_;  ///< for a plane body, a fourth holds the integrals of the pairs of elements
};

}  // namespace sgbem
