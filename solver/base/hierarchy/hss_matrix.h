#pragma once

#include "solver/base/dense.h"
#include "solver/base/hierarchy/cluster_tree.h"

namespace sgbem {

/// A symmetric hierarchically semi-separable (HSS) matrix, with storage linear in the number of rows.
///
/// The interaction between a cluster and all other rows has low numerical rank. The other rows therefore depend on the
/// cluster's x only through a short vector q = U' x, the *outgoing* coefficients. By symmetry, they contribute U y to
/// the cluster's rows, where y are the *incoming* coefficients. The bases are nested: a parent's x is its children's q.
///
///     leaf:      A x = D x + U y
///     parent:    (the children's y) = D (the children's q) + U y.
///
/// See P. G. Martinsson, Fast Direct Solvers for Elliptic PDEs, SIAM 2019.
struct HssMatrix {
  struct Part {
    std::vector<int> rows;  ///< the global row indices; empty except at a leaf
    Matrix block;           ///< the diagonal block; at a parent, it acts on the children's low-rank coefficients
    Matrix basis;           ///< spans the cluster's coupling to all other rows; no columns at the root
  };

  /// Sets up the rows of the leaves. With m nodes clustered in the tree, node i owns the rows i and m + i.
  explicit HssMatrix(ClusterTree clusters);

  Matrix times(const ConstMatrixView& x) const;
  Vector diagonal() const;

  /// Returns the `values` of the two children of `parent`, stacked vertically. An empty matrix counts as zero.
  Matrix stacked(int parent, const std::vector<Matrix>& values, Eigen::Index columns) const;
  /// Sets the far field that each child of `parent` receives (`incoming`), as coefficients of the child's low-rank
  /// basis. It comes from both children's stacked `outgoing` coefficients and from the parent's own far field.
  void propagate_down(int parent, const Matrix& outgoing, std::vector<Matrix>& incoming) const;

  Eigen::Index rank(int cluster) const { return parts[cluster].basis.cols(); }

  ClusterTree tree;
  std::vector<Part> parts;  ///< one per cluster
  int size = 0;
};

/// Builds an HSS matrix from the products of A with a few hundred random vectors, regardless of the order of A.
///
/// `times` returns A X, and is called concurrently. `scales` gives, for each row, the magnitude of the entries near the
/// diagonal, to which `tolerance` is relative. See J. Levitt and P. G. Martinsson, Linear-complexity black-box
/// randomized compression of rank-structured matrices, SIAM Journal on Scientific Computing 46 (2024) A1747-A1763.
void compress_from_products(const std::function<Matrix(const Matrix&)>& times, const Vector& scales, double tolerance,
                            HssMatrix& matrix);

}  // namespace sgbem
