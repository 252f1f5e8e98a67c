#pragma once

#include <Eigen/Core>
#include <vector>

#include "solver/base/blas.h"

// Dense linear algebra: Eigen's types over OpenBLAS and its LAPACK.
namespace sgbem {

using Matrix = Eigen::MatrixXd;
using Vector = Eigen::VectorXd;
using MatrixView = Eigen::Ref<Matrix>;
using ConstMatrixView = Eigen::Ref<const Matrix>;

/// The largest size of an entry, or 0 if there is none.
inline double largest(const Vector& values) { return values.size() > 0 ? values.cwiseAbs().maxCoeff() : 0; }

/// Replaces the lower triangle of A by L, where A = L L'. False if A is not positive definite.
[[nodiscard]] bool cholesky(MatrixView a);

/// X <- inv(L) X, with L the lower triangle of `factor`.
void solve_lower(const ConstMatrixView& factor, MatrixView x);

/// X <- inv(L') X.
void solve_upper(const ConstMatrixView& factor, MatrixView x);

/// inv(L L'), in full.
Matrix inverse_from_cholesky(const ConstMatrixView& factor);

/// Adds X' X to the lower triangle of A.
void add_gram(const ConstMatrixView& x, MatrixView a);

/// Replaces a general matrix by its inverse. False if it is singular.
[[nodiscard]] bool invert(Matrix& a);

/// A general matrix, factored with partial pivoting.
class LowerUpper {
 public:
  /// False if A is singular.
  [[nodiscard]] bool factor(Matrix a);
  /// X <- inv(A) X.
  void solve(MatrixView x) const;

 private:
  Matrix factors_;
  std::vector<int> pivots_;
};

/// The square R of A = Q R, for an A with more rows than columns.
Matrix triangular_factor(Matrix a);

/// Factors A(:, order) = Q R, taking the longest column that is left each time, until none is above `tolerance`.
/// Returns how many it took. That many rows of R replace those of A, but for what lies below the diagonal.
int pivoted_factor(Matrix& a, double tolerance, std::vector<int>& order);

/// A x, which passes over the columns where x is zero: most are, at open and slipping nodes.
Vector sparse_product(const ConstMatrixView& a, const Vector& x);
void sparse_product(const ConstMatrixView& a, const Vector& x, Vector& y);

/// An orthonormal basis of the x for which |A x| <= tolerance |x|. A has few columns.
Matrix null_space(const Matrix& a, double tolerance);

}  // namespace sgbem
