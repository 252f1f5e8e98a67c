#include "solver/contact/solvers/tableau.h"

#include <gtest/gtest.h>

#include <random>

namespace sgbem {
namespace {

/// After any sequence of pivots, the solution must satisfy the original equations and reproduce the prescribed inputs.
TEST(Tableau, StaysSolvedThroughRandomChangesOfBranch) {
  constexpr int m = 40;
  const Matrix root = Matrix::Random(2 * m, 2 * m) / 20;
  const ContactOperator contact{Matrix(root * root.transpose() + Matrix::Identity(2 * m, 2 * m)),
                                Matrix(Matrix::Random(2 * m, 2)).sparseView(), Vector::Ones(m)};
  const ContactStep step{.compliance = Vector::Constant(2 * m, 0.01), .friction = Vector::Constant(m, 0.4)};
  Tableau tableau(contact);
  std::vector<Branch> branches(m, {true, 0});
  std::mt19937 engine(1);
  for (int iteration = 0; iteration < 30; ++iteration) {
    ASSERT_TRUE(tableau.set_branches(step, branches));
    const Vector inputs = Vector::Random(2 * m);
    const Vector imbalance = Vector::Random(2);
    const Tableau::Change change = tableau.solve(step, inputs, imbalance, Vector::Zero(2), 0);
    const Vector relative = contact.flexibility * change.force + 0.01 * change.force + contact.motions * change.motion;
    EXPECT_LT(max_abs(relative - change.relative), 1e-10);
    EXPECT_LT(max_abs(contact.motions.transpose() * change.force + imbalance), 1e-10);
    for (int i = 0; i < m; ++i) {
      const int t = contact.tangential_row(i);
      EXPECT_NEAR(branches[i].closed ? relative[i] : change.force[i], inputs[i], 1e-10);
      EXPECT_NEAR(branches[i].slip == 0 ? relative[t] : change.force[t] + tableau.coupling(i) * change.force[i],
                  inputs[t], 1e-10);
    }
    // Even iterations switch a long run of consecutive nodes, and odd iterations a few scattered ones.
    const Branch other{engine() % 3 > 0, static_cast<std::int8_t>(engine() % 3 - 1)};
    for (int i = 5; i < m - 5; ++i) {
      if (iteration % 2 == 0 || engine() % 5 == 0) branches[i] = other;
    }
  }
}

}  // namespace
}  // namespace sgbem
