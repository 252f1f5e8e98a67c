#pragma once

#include "solver/base/hierarchy/nested_matrix.h"

namespace sgbem {

/// Solves b = A x where b is given in some rows, the *unknown* ones, and x in the others. It finds the rest of both.
///
/// A cluster's outgoing values are linear in what is given and in its incoming values: q = q0 - H y. A leaf gets H by
/// solving with the unknown rows J of its block, H = U_J' inv(D_JJ) U_J. A parent puts its children's y into theirs:
///
///     (I + H D) q = q0 - H U y,    with both children's q stacked, and their H on the diagonal.
///
/// Solving that gives its own H. So each cluster factors one matrix of about twice its rank. A solve finds each q0 from
/// the leaves up, and then each y from the root down.
class PartialInverse {
 public:
  /// A row's equation is b = A x + shift x + slack z, where z is x unless the row is linked.
  struct Row {
    bool unknown = false;
    double shift = 0;
    double slack = 0;  ///< for an unknown row
    double link = 0;   ///< x = z + link times the z of the item's row before

    bool operator==(const Row&) const = default;
  };

  explicit PartialInverse(const NestedMatrix& matrix) : matrix_(matrix), parts_(matrix.tree.size()) {}

  /// It factors again only the clusters in which a row has changed. False if the equations are singular.
  [[nodiscard]] bool factor(const std::vector<Row>& rows);

  /// Each column is a case. Each row holds what is given, b or z, and gets the other.
  void solve(MatrixView values) const;

 private:
  struct Part {
    std::vector<int> unknown;  ///< among a leaf's rows
    bool has_unknowns = false;
    LowerUpper factor;
    Matrix by_incoming;  ///< what y takes off a leaf's unknowns, or off the children's q
    Matrix answer;       ///< H
  };

  bool factor_leaf(int leaf);
  bool factor_parent(int parent);
  void follow_links(int leaf, MatrixView values) const;
  Matrix products(int leaf, const Matrix& x) const;
  Matrix solve_leaf(int leaf, Matrix& values) const;
  void finish_leaf(int leaf, const Matrix& incoming, Matrix& values) const;

  const NestedMatrix& matrix_;
  std::vector<Row> rows_;
  std::vector<Part> parts_;
};

}  // namespace sgbem
