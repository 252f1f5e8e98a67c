#include <gtest/gtest.h>

#include <set>

#include "solver/base/range.h"
#include "solver/contact/solvers/interior_point.h"
#include "testing/support/audit.h"
#include "testing/support/scoped_thresholds.h"
#include "testing/support/sketch.h"

namespace sgbem::test {
namespace {

/// Returns a wall of bricks in running bond, under its own weight.
Case brick_wall(int courses, double friction) {
  Case model;
  add_rectangle(model.drawing, {-20, -10}, {20.0 * courses + 30, 0}, {"base", "ground", "ground", "ground"}, 5, 0);
  int body = 0;
  for (int j = 0; j < courses; ++j) {
    for (int x = 10 * (j % 2); x < 20 * courses - 10; x += 20)
      add_rectangle(model.drawing, {1.0 * x, 10.0 * j}, {x + 20.0, 10.0 * j + 10}, {"brick", "brick", "brick", "brick"},
                    2.5, ++body);
  }
  model.setup = {.youngs_modulus = 20000,
                 .boundary_conditions = {"base", "fixed", ""},
                 .friction_coefficient = friction,
                 .number_of_steps = 1,
                 .find_contacts = true,
                 .sliding = Sliding::small,
                 .body_loads = {"*", "by", "-0.01 * t"}};
  return model;
}

TEST(ManyBodies, GiveTheForcesOfTheDenseSolver) {
  for (const double friction : {0.0, 0.5}) {
    const auto pressures_by = [&](Thresholds chosen) {
      const ScopedThresholds thresholds(chosen);
      const Frame frame = brick_wall(4, friction).solve().frame(1).value();
      return Vector(
          Vector::NullaryExpr(count(frame.boundary), [&](Eigen::Index i) { return frame.boundary[i].pressure; }));
    };
    const Vector dense = pressures_by(always_dense);
    EXPECT_LT(max_abs(pressures_by(always_substructured) - dense), 1e-4 * max_abs(dense)) << friction;
  }
}

TEST(ManyBodies, AWallOf95BricksRestsOnItsBase) {
  const Solution solution = brick_wall(10, 0.5).solve();
  EXPECT_NEAR(solution.history()["ForceY_base"].back(), 0.01 * (95 * 200 + 250 * 10), 1e-6);
  EXPECT_EQ(audit_mechanics(Outputs(solution)), "");
}

TEST(ManyBodies, AWallThatSlidesOffHasNoEquilibrium) {
  const ScopedThresholds thresholds(always_substructured);
  Case model = brick_wall(2, 0.1);
  model.setup.body_loads.insert(model.setup.body_loads.end(), {"*", "bx", "0.002 * t"});
  EXPECT_NE(error_message_of(model).find("has no equilibrium"), std::string::npos);
}

/// A chain of bodies with one rigid motion each, which share five contact nodes with each neighbour.
ContactOperator chain_of_bodies(int bodies) {
  const int m = 5 * bodies;
  std::vector<BodyFlexibility> blocks;
  Entries motions;
  for (int b = 0; b < bodies; ++b) {
    const std::vector<int> nodes = index_range(std::min(10, m - 5 * b), 5 * b);
    const int rows = 2 * count(nodes);
    const Matrix root = Matrix::Random(rows, rows) / 10;
    blocks.push_back({nodes, {b}, root * root.transpose() + Matrix::Identity(rows, rows)});
    for (const int node : nodes) motions.push_back({node, b, node < 5 * b + 5 ? 1.0 : -1.0});
  }
  return {{std::move(blocks), m}, to_sparse(motions, Eigen::Index{2} * m, bodies), Vector::Ones(m)};
}

TEST(ManyBodies, TheInteriorPointMethodMeetsTheContactLaws) {
  const ContactOperator contact = chain_of_bodies(9);
  const int m = contact.nodes();
  const Vector zero = Vector::Zero(9);
  const ContactStep step{Vector::Zero(Eigen::Index{2} * m),
                         Vector::Random(Eigen::Index{2} * m),
                         Vector::Constant(9, -0.3),
                         zero,
                         zero,
                         Vector::Constant(m, 0.4),
                         Vector::Zero(m)};
  Substructures equations(contact);
  InteriorPoint interior(contact, step, equations, {.force = 0 * step.free_gap, .motion = zero}, 1e-7);
  ASSERT_TRUE(interior.converge(1e-6));
  const ContactSolution solution = interior.solution();
  EXPECT_LT(max_abs(contact.motions.transpose() * solution.force + step.load), 1e-6);
  std::set<std::pair<bool, bool>> states;
  for (int i = 0; i < m; ++i) {
    const double bound = 0.4 * solution.force[i];
    EXPECT_NEAR(std::min(solution.force[i], solution.relative[i]), 0, 1e-5) << i;
    EXPECT_NEAR(solution.force[m + i], std::clamp(solution.force[m + i] - solution.relative[m + i], -bound, bound),
                1e-5)
        << i;
    states.emplace(solution.branches[i].closed, solution.branches[i].slip == 0);
  }
  EXPECT_EQ(states.size(), 3);  // open, sticking and slipping
}

}  // namespace
}  // namespace sgbem::test
