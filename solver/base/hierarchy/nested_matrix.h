#pragma once

#include "solver/base/dense.h"
#include "solver/base/hierarchy/clusters.h"

namespace sgbem {

/// A symmetric matrix whose rows belong to items in the plane, in a form that grows only like their number.
///
/// What a cluster of items does to all the others has a low rank. So a few numbers q = U' x, its *outgoing* values,
/// tell all that the others see of its values x. By symmetry, the others add U y to its rows, with as few *incoming*
/// values y. A parent treats its children's q as a leaf does its x, so the bases are nested:
///
///     leaf:      A x = D x + U y
///     parent:    (the children's y) = D (the children's q) + U y.
///
/// The literature calls this hierarchically semi-separable; see P. G. Martinsson, Fast Direct Solvers for Elliptic
/// PDEs, SIAM 2019.
struct NestedMatrix {
  struct Part {
    std::vector<int> rows;  ///< of a leaf
    Matrix block;           ///< D
    Matrix basis;           ///< U. The root's has no columns.
  };

  /// Of m items, item i has the rows i and m + i.
  explicit NestedMatrix(ClusterTree clusters);

  Matrix times(const ConstMatrixView& x) const;
  Vector diagonal() const;

  /// The values of a parent's two children, one above the other. An empty one counts as zero.
  Matrix stacked(int parent, const std::vector<Matrix>& values, Eigen::Index columns) const;
  /// Sets the incoming values of a parent's children, from their stacked outgoing ones and its own incoming ones.
  void hand_down(int parent, const Matrix& outgoing, std::vector<Matrix>& incoming) const;

  Eigen::Index rank(int cluster) const { return parts[cluster].basis.cols(); }

  ClusterTree tree;
  std::vector<Part> parts;  ///< by cluster
  int size = 0;
};

}  // namespace sgbem
