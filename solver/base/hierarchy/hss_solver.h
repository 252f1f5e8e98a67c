#pragma once

#include "solver/base/hierarchy/hss_matrix.h"

namespace sgbem {

/// Direct solver for b = A x with an HSS matrix, where b is prescribed in the *unknown* rows and x in all other rows.
///
/// A cluster's outgoing coefficients are affine in its incoming ones: q = q0 - H y. At a leaf with the unknown rows J,
/// H = U_J' inv(D_JJ) U_J. At a parent, substituting the children's y = D q + U y_parent gives
///
///     (I + H D) q = q0 - H U y_parent,    with the children's q stacked and their H as diagonal blocks,
///
/// whose solution yields the parent's H. Each cluster thus factors one matrix of about twice its rank. A solve computes
/// q0 in an upward pass through the tree, and y in a downward pass.
class HssSolver {
 public:
  /// One row's equation, b = A x + shift x + z_shift z. Its solution variable z equals x unless `link` is nonzero.
  struct Row {
    bool unknown = false;
    double shift = 0;
    double z_shift = 0;  ///< a diagonal term on the solution variable z rather than on x; only in an unknown row
    double link = 0;     ///< x = z + link z', for the solution variables z of this row and z' of its node's first row

    bool operator==(const Row&) const = default;
  };

  explicit HssSolver(const HssMatrix& matrix) : matrix_(matrix), parts_(matrix.tree.size()) {}

  /// Factors the equations, updating only the clusters whose rows have changed. Returns false if they are singular.
  [[nodiscard]] bool factor(const std::vector<Row>& rows);

  /// Solves each column in place. An unknown row maps its right-hand side to its variable; any other row the reverse.
  void solve(MatrixView values) const;

 private:
  struct Part {
    std::vector<int> unknown;  ///< the rows whose variable is sought, as indices into the leaf's rows
    bool has_unknowns = false;
    LuFactorisation factor;
    Matrix sensitivity;  ///< -d(a leaf's unknowns, or the children's outgoing coefficients) / d(incoming ones)
    Matrix response;     ///< -d(outgoing) / d(incoming), for the cluster's low-rank coupling coefficients
  };

  bool factor_leaf(int leaf);
  bool factor_parent(int parent);
  Matrix apply_links(int leaf, Matrix values) const;
  Matrix block_product(int leaf, const Matrix& x) const;
  Matrix solve_leaf(int leaf, Matrix& values) const;
  void finish_leaf(int leaf, const Matrix& incoming, Matrix& values) const;

  const HssMatrix& matrix_;
  std::vector<Row> rows_;
  std::vector<Part> parts_;
};

}  // namespace sgbem
