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

/// Returns the maximum norm, max |values[i]|, or 0 for an empty vector.
inline double max_abs(const Vector& values) { return values.size() > 0 ? values.cwiseAbs().maxCoeff() : 0; }

/// Overwrites the lower triangle of A with L, where A = L L'. Returns false if A is not positive definite.
[[nodiscard]] bool cholesky(MatrixView a);

/// Forward substitution: X <- inv(L) X, where L is the lower triangle of `factor`.
void solve_lower(const ConstMatrixView& factor, MatrixView x);

/// Back substitution: X <- inv(L') X, where L is the lower triangle of `factor`.
void solve_upper(const ConstMatrixView& factor, MatrixView x);

/// Returns inv(L L') with both triangles filled, where L is the lower triangle of `factor`.
Matrix inverse_from_cholesky(const ConstMatrixView& factor);

/// Adds X' X to the lower triangle of A.
void add_gram(const ConstMatrixView& x, MatrixView a);

/// Inverts a general square matrix in place. Returns false if the matrix is singular.
[[nodiscard]] bool invert(Matrix& a);

/// The LU factorisation of a general square matrix A, with partial pivoting.
class LuFactorisation {
 public:
  [[nodiscard]] bool factor(Matrix a);  ///< Returns false if A is singular.
  void solve(MatrixView x) const;       ///< X <- inv(A) X

 private:
  Matrix factors_;
  std::vector<int> pivots_;
};

/// Rank-revealing QR with column pivoting, A(:, order) = Q R, which stops when no remaining column has a norm above
/// `tolerance`. Returns the numerical rank k. The first k rows of A then hold R, on and above the diagonal.
int pivoted_qr(Matrix& a, double tolerance, std::vector<int>& order);

/// Computes A x for a dense A and a sparse x, skipping the zeros of x. Open and slipping nodes make most entries zero.
Vector sparse_product(const ConstMatrixView& a, const Vector& x);
void sparse_product(const ConstMatrixView& a, const Vector& x, Vector& y);

/// Returns an orthonormal basis of the numerical null space, |A x| <= tolerance |x|. Meant for an A with few columns.
Matrix null_space(const Matrix& a, double tolerance);

/// Returns the x of least norm that minimises |A x - b|. Singular values below `tolerance` times the largest count as
/// zero.
Vector least_squares(Matrix a, const Vector& b, double tolerance);

/// Replaces a symmetric matrix by its eigenvectors, and returns the eigenvalues.
Vector diagonalise(Matrix& a);

}  // namespace sgbem
