#include "solver/contact/solvers/tableau.h"

#include <gtest/gtest.h>

#include <functional>
#include <random>

namespace sgbem {
namespace {

/// After any sequence of pivots, the solution must satisfy the original equations and reproduce the prescribed inputs.
void expect_solved_through_changes(int m, const std::function<bool(int iteration, int node)>& switches) {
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
    const Branch other{engine() % 3 > 0, static_cast<std::int8_t>(engine() % 3 - 1)};
    for (int i = 5; i < m - 5; ++i) {
      if (switches(iteration, i)) branches[i] = other;
    }
  }
}

/// Two nodes change at a time, so the LU factors are bordered and renewed, and then the tableau is made explicit.
TEST(Tableau, StaysSolvedThroughSmallChanges) {
  expect_solved_through_changes(80, [](int iteration, int node) { return node % 35 == 3 * iteration % 35; });
}

/// Every tenth iteration switches a long run of consecutive nodes, which outdates the explicit tableau.
TEST(Tableau, StaysSolvedThroughLargeChanges) {
  for (const int m : {20, 40, 120}) {
    expect_solved_through_changes(
        m, [](int iteration, int node) { return iteration % 10 == 9 || (node + iteration) % 7 == 0; });
  }
}

}  // namespace
}  // namespace sgbem
