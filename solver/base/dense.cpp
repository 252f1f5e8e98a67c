#include "solver/base/dense.h"

#include <complex>

// Without these definitions, LAPACKE would include C's <complex.h>, which defines the macro I.
#define lapack_complex_float std::complex<float>
#define lapack_complex_double std::complex<double>
#include <lapacke.h>
#include <array>
#include <span>
#include <utility>

#include "solver/base/column_sums.h"
#include "solver/base/platform/vectorised.h"
#include "solver/base/range.h"
#include "solver/base/workspace.h"

/// One block step of LAPACK's column-pivoted QR. The driver, dgeqp3, cannot stop at a tolerance.
extern "C" void dlaqps_(  // NOLINT(readability-identifier-naming)
    const int* m, const int* n, const int* offset, const int* wanted, int* taken, double* a, const int* lda, int* order,
    double* tau, double* norms, double* exact_norms, double* work, double* f, const int* ldf);

namespace sgbem {
namespace {

/// Larger triangular systems are split recursively, since matrix products run much faster than substitution.
constexpr Eigen::Index max_substitution_order = 48;

Eigen::Index first_half(Eigen::Index order) { return (order / 2 + 7) / 8 * 8; }

/// Sets y = A x, skipping the columns j with x[j] = 0. Faster than BLAS for small matrices.
SGBEM_VECTORISED void set_product(const double* matrix, Eigen::Index stride, std::span<const double> x,
                                  Eigen::Index rows, double* __restrict y) {
  std::fill_n(y, rows, 0.0);
  size_t j = 0;
  const auto next = [&] {
    while (j < x.size() && x[j] == 0) ++j;
    if (j == x.size()) return ScaledColumn{};
    const ScaledColumn column{matrix + j * stride, x[j]};
    ++j;
    return column;
  };
  add_columns<8>(next, rows, y);
}

/// Maximum order of a matrix that is inverted without LAPACK, whose call overhead would exceed the arithmetic.
constexpr int max_gauss_jordan_order = 8;

/// Inverts A in place by Gauss-Jordan elimination with partial pivoting.
void invert_gauss_jordan(Matrix& a) {
  std::array<Eigen::Index, max_gauss_jordan_order> pivots{};
  for (Eigen::Index k = 0; k < a.rows(); ++k) {
    a.row(k).tail(a.cols() - k).cwiseAbs().maxCoeff(&pivots[k]);
    a.col(k).swap(a.col(pivots[k] += k));
    const double pivot = std::exchange(a(k, k), 1);
    a.col(k) /= pivot;
    for (Eigen::Index j = 0; j < a.cols(); ++j) {
      if (j != k) a.col(j) -= std::exchange(a(k, j), 0) * a.col(k);
    }
  }
  for (Eigen::Index k = a.rows() - 1; k >= 0; --k) a.row(k).swap(a.row(pivots[k]));
}

}  // namespace

bool cholesky(MatrixView a) {
  return a.size() == 0 || (LAPACKE_dpotrf_work(LAPACK_COL_MAJOR, 'L', a.rows(), a.data(), a.outerStride()) == 0 &&
                           a.diagonal().allFinite());
}

void solve_lower(const ConstMatrixView& factor, MatrixView x) {
  const Eigen::Index n = factor.rows();
  if (x.size() == 0) return;
  if (n <= max_substitution_order) {
    factor.triangularView<Eigen::Lower>().solveInPlace(x);
    return;
  }
  const Eigen::Index k = first_half(n);
  solve_lower(factor.topLeftCorner(k, k), x.topRows(k));
  x.bottomRows(n - k).noalias() -= factor.bottomLeftCorner(n - k, k) * x.topRows(k);
  solve_lower(factor.bottomRightCorner(n - k, n - k), x.bottomRows(n - k));
}

void solve_upper(const ConstMatrixView& factor, MatrixView x) {
  const Eigen::Index n = factor.rows();
  if (x.size() == 0) return;
  if (n <= max_substitution_order) {
    factor.transpose().triangularView<Eigen::Upper>().solveInPlace(x);
    return;
  }
  const Eigen::Index k = first_half(n);
  solve_upper(factor.bottomRightCorner(n - k, n - k), x.bottomRows(n - k));
  x.topRows(k).noalias() -= factor.bottomLeftCorner(n - k, k).transpose() * x.bottomRows(n - k);
  solve_upper(factor.topLeftCorner(k, k), x.topRows(k));
}

Matrix inverse_from_cholesky(const ConstMatrixView& factor) {
  const int order = static_cast<int>(factor.rows());
  Matrix inverse = large_matrix(order, order);
  inverse = factor.triangularView<Eigen::Lower>();
  if (order > 0) LAPACKE_dpotri_work(LAPACK_COL_MAJOR, 'L', order, inverse.data(), order);
  inverse.triangularView<Eigen::StrictlyUpper>() = inverse.transpose();
  return inverse;
}

void add_gram(const ConstMatrixView& x, MatrixView a) {
  if (x.size() > 0) a.selfadjointView<Eigen::Lower>().rankUpdate(x.transpose());
}

bool invert(Matrix& a) {
  const int order = static_cast<int>(a.rows());
  if (order <= max_gauss_jordan_order) {
    invert_gauss_jordan(a);
    return a.allFinite();
  }
  constexpr int block_size = 64;  // LAPACK's block size, which determines the optimal workspace size
  std::vector<lapack_int> pivots(order);
  Vector work(order > block_size ? block_size * order : order);
  return LAPACKE_dgetrf_work(LAPACK_COL_MAJOR, order, order, a.data(), order, pivots.data()) == 0 &&
         LAPACKE_dgetri_work(LAPACK_COL_MAJOR, order, a.data(), order, pivots.data(), work.data(), work.size()) == 0 &&
         a.allFinite();
}

bool LuFactorisation::factor(Matrix a) {
  factors_ = std::move(a);
  const int order = static_cast<int>(factors_.rows());
  pivots_.resize(order);
  return order == 0 ||
         (LAPACKE_dgetrf_work(LAPACK_COL_MAJOR, order, order, factors_.data(), order, pivots_.data()) == 0 &&
          factors_.diagonal().allFinite());
}

void LuFactorisation::solve(MatrixView x) const {
  if (x.size() == 0) return;
  LAPACKE_dgetrs_work(LAPACK_COL_MAJOR, 'N', x.rows(), x.cols(), factors_.data(), x.rows(), pivots_.data(), x.data(),
                      x.outerStride());
}

int pivoted_qr(Matrix& a, double tolerance, std::vector<int>& order) {
  constexpr int panel = 16;  // columns per block step
  const int rows = static_cast<int>(a.rows());
  const int columns = static_cast<int>(a.cols());
  order = index_range(columns);
  Vector norms = a.colwise().norm();
  Vector exact_norms = norms;
  Vector tau(columns);
  Vector work(panel);
  Matrix updates(columns, panel);
  int done = 0;
  while (done < std::min(rows, columns) && norms.tail(columns - done).maxCoeff() > tolerance) {
    const int remaining = columns - done;
    const int wanted = std::min(panel, std::min(rows, columns) - done);
    int taken = 0;
    dlaqps_(&rows, &remaining, &done, &wanted, &taken, &a(0, done), &rows, &order[done], &tau[done], &norms[done],
            &exact_norms[done], work.data(), updates.data(), &remaining);
    done += taken;
  }
  while (done > 0 && std::abs(a(done - 1, done - 1)) <= tolerance) --done;
  return done;
}

Vector sparse_product(const ConstMatrixView& a, const Vector& x) {
  Vector y;
  sparse_product(a, x, y);
  return y;
}

void sparse_product(const ConstMatrixView& a, const Vector& x, Vector& y) {
  y.resize(a.rows());
  set_product(a.data(), a.outerStride(), {x.data(), x.data() + x.size()}, a.rows(), y.data());
}

Matrix null_space(const Matrix& a, double tolerance) {
  const int rows = static_cast<int>(a.rows());
  const int columns = static_cast<int>(a.cols());
  if (a.size() == 0 || !a.allFinite()) return Matrix::Identity(columns, columns);
  // The null space is usually trivial, which a Cholesky factorisation of the shifted A' A shows faster than an SVD.
  constexpr double margin = 1e-10;  // relative to the trace; far above the rounding error of the factorisation
  Matrix gram = a.transpose().lazyProduct(a);
  gram.diagonal().array() -= tolerance * tolerance + margin * gram.trace();
  if (cholesky(gram)) return Matrix(columns, 0);
  Matrix copy = a;
  Matrix right(columns, columns);
  Vector values = Vector::Zero(columns);
  Vector work(5 * (rows + columns));
  LAPACKE_dgesvd_work(LAPACK_COL_MAJOR, 'N', 'A', rows, columns, copy.data(), rows, values.data(), nullptr, rows,
                      right.data(), columns, work.data(), work.size());
  return right.bottomRows((values.array() <= tolerance).count()).transpose();
}

Vector least_squares(Matrix a, const Vector& b, double tolerance) {
  Vector x = Vector::Zero(std::max(a.rows(), a.cols()));
  x.head(b.size()) = b;
  Vector values(a.cols());
  Vector work(5 * (a.rows() + a.cols()));
  int rank = 0;
  LAPACKE_dgelss_work(LAPACK_COL_MAJOR, a.rows(), a.cols(), 1, a.data(), a.rows(), x.data(), x.size(), values.data(),
                      tolerance, &rank, work.data(), work.size());
  return x.head(a.cols());
}

Vector diagonalise(Matrix& a) {
  Vector values = Vector::Zero(a.rows());
  LAPACKE_dsyev(LAPACK_COL_MAJOR, 'V', 'L', a.rows(), a.data(), a.rows(), values.data());
  return values;
}

}  // namespace sgbem
