#include "solver/contact/solvers/branches.h"

#include <gtest/gtest.h>

namespace sgbem {
namespace {

/// After separation a node keeps a force at rounding level. It must be removed even if no larger force sets a scale.
TEST(ProjectOntoLaws, LeavesNoForceOnAnOpenNode) {
  const ContactOperator contact{Matrix(Matrix::Identity(2, 2)), Sparse(2, 0), Vector::Ones(1)};
  const ContactStep step{.compliance = Vector::Zero(2), .friction = Vector::Ones(1), .bound = Vector::Zero(1)};
  const Vector rounding = Vector::Constant(2, 1e-16);
  ContactSolution state{.force = rounding, .relative = Vector::Ones(2), .elastic = rounding, .branches = {{false, 1}}};
  project_onto_laws(contact, step, state);
  EXPECT_TRUE(state.force.isZero(0));
  EXPECT_TRUE(state.elastic.isZero(0));
  EXPECT_EQ(state.relative[0], 1);
}

}  // namespace
}  // namespace sgbem
