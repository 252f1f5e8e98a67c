#include "solver/contact/solvers/mprgp.h"

#include <gtest/gtest.h>

#include <random>

#include "solver/base/vec2.h"
#include "solver/contact/solvers/automatic.h"
#include "solver/contact/solvers/branches.h"
#include "solver/contact/solvers/path_following.h"

namespace sgbem {
namespace {

Matrix random_matrix(int rows, int columns, std::mt19937& engine) {
  return Matrix::NullaryExpr(rows, columns, [&] { return std::normal_distribution<>()(engine); });
}

TEST(Mprgp, SatisfiesTheKktConditionsOfRandomPrograms) {
  MprgpReport total;
  for (unsigned seed = 0; seed < 200; ++seed) {
    std::mt19937 engine(seed);
    const int n = 1 + static_cast<int>(seed % 40);
    // Every third matrix is singular. The linear term lies in its range, so the minimum stays finite.
    const Matrix root = random_matrix(seed % 3 == 0 ? (n + 1) / 2 : n + 2, n, engine);
    const Matrix a = root.transpose() * root;
    BoundedQp qp{[&](const Vector& x) { return Vector(a * x); }, a * random_matrix(n, 1, engine),
                 random_matrix(n, 1, engine)};
    if (seed % 2 == 0) qp.lower[0] = -infinity;
    Vector x = random_matrix(n, 1, engine);
    const MprgpReport report = mprgp(qp, 1e-9, 100000, x);
    ASSERT_EQ(report.end, MprgpReport::End::converged) << seed;
    const Vector gradient = a * x - qp.linear;
    for (int i = 0; i < n; ++i) {
      ASSERT_GE(x[i], qp.lower[i]);
      ASSERT_LE(x[i] > qp.lower[i] ? std::abs(gradient[i]) : -gradient[i], 1e-9) << seed;
    }
    total = {report.end, total.conjugate_steps + report.conjugate_steps, total.expansion_steps + report.expansion_steps,
             total.proportioning_steps + report.proportioning_steps};
  }
  EXPECT_GT(std::min({total.conjugate_steps, total.expansion_steps, total.proportioning_steps}), 100);
}

TEST(Mprgp, ReportsAnUnboundedProgram) {
  const BoundedQp qp{[](const Vector& x) { return Vector(Eigen::Vector2d(x[0], 0)); }, Eigen::Vector2d(1, 1),
                     Vector::Zero(2)};
  Vector x = Vector::Zero(2);
  EXPECT_EQ(mprgp(qp, 1e-9, 1000, x).end, MprgpReport::End::unbounded);
}

/// Random flexibilities couple P and Q far more than real bodies do, so active sets cycle and paths turn back.
TEST(ContactSolvers, SatisfyTheLawsOnRandomMatricesWithHighFriction) {
  for (unsigned seed = 0; seed < 400; ++seed) {
    std::mt19937 engine(seed);
    const int m = 2 + static_cast<int>(seed % 9);
    const Matrix root = random_matrix(2 * m + 1, 2 * m, engine);
    const ContactOperator contact{Matrix(root.transpose() * root), Sparse(Eigen::Index{2} * m, 0), Vector::Ones(m)};
    const Vector zero = Vector::Zero(root.cols());
    const ContactStep step{
        zero, random_matrix(2 * m, 1, engine), {}, {}, {}, Vector::Constant(m, 3), Vector::Zero(m), 0, 1};
    ContactSolution state{zero, {}, zero, zero, std::vector<Branch>(m)};
    if (seed % 2 == 0) {
      ASSERT_TRUE(AutomaticSolver(contact).solve(step, state).solved()) << seed;
    } else {
      Tableau tableau(contact);
      ASSERT_TRUE(PathFollower(contact, step, tableau, 1, {}, seed).from_open(state)) << seed;
    }
    const Vector w = contact.flexibility * state.force + step.free_gap;
    for (int i = 0; i < m; ++i) {
      ASSERT_NEAR(std::min(state.force[i], w[i]), 0, 1e-7) << seed;
      const double bound = 3 * std::max(state.force[i], 0.0);
      ASSERT_NEAR(state.force[m + i], std::clamp(state.force[m + i] - w[m + i], -bound, bound), 1e-7) << seed;
    }
  }
}

}  // namespace
}  // namespace sgbem
