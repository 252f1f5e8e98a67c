#include "solver/base/dense.h"

#include <gtest/gtest.h>

namespace sgbem {
namespace {

TEST(Dense, FactorsSolveAndInvert) {
  constexpr int n = 131;  // large enough for two levels of recursion in the triangular solves
  const Matrix root = Matrix::Random(n, n);
  const Matrix a = root * root.transpose() + Matrix::Identity(n, n);
  Matrix factor = a;
  ASSERT_TRUE(cholesky(factor));
  Matrix x = a;
  solve_lower(factor, x);
  solve_upper(factor, x);
  EXPECT_TRUE(x.isIdentity(1e-10));
  Matrix inverse = a;
  ASSERT_TRUE(invert(inverse));
  EXPECT_TRUE((inverse * a).isIdentity(1e-10));
  EXPECT_TRUE(inverse_from_cholesky(factor).isApprox(inverse, 1e-10));
}

TEST(Dense, InvertsSmallMatricesWithZeroDiagonal) {
  for (int n = 2; n < 12; ++n) {
    Matrix a = Matrix::Random(n, n);
    a.diagonal().setZero();
    Matrix inverse = a;
    ASSERT_TRUE(invert(inverse));
    EXPECT_TRUE((inverse * a).isIdentity(1e-10)) << n;
  }
}

TEST(Dense, SingularMatricesAreReported) {
  Matrix ones = Matrix::Ones(3, 3);
  const Matrix basis = null_space(ones, 1e-12);
  EXPECT_EQ(basis.cols(), 2);
  EXPECT_TRUE((ones * basis).isZero(1e-12));
  EXPECT_FALSE(invert(ones));
  ones.setOnes();
  EXPECT_FALSE(cholesky(ones));
}

TEST(Dense, EmptyProductsPrintNothing) {
  testing::internal::CaptureStdout();
  Vector y = Vector::Ones(30);
  y.noalias() += Matrix(30, 0) * Vector();
  Vector none;
  none.noalias() += Matrix(0, 30) * y;
  EXPECT_EQ(testing::internal::GetCapturedStdout(), "");
  EXPECT_EQ(y.sum(), 30);
}

}  // namespace
}  // namespace sgbem
