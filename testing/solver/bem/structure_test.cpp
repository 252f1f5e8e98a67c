#include <gtest/gtest.h>

#include "solver/bem/structure/memory_estimates.h"
#include "testing/support/factored_model.h"

namespace sgbem::test {
namespace {

TEST(Structure, SupportsLeaveTheRightMotionsFree) {
  Case model = block_on_base(1, 1);
  EXPECT_EQ(FactoredModel(model).structure.motions.body, (std::vector{0, 0, 0}));
  EXPECT_EQ(FactoredModel(model).structure.motions.spins, (std::vector{true, false}));
  model.setup.boundary_conditions.insert(model.setup.boundary_conditions.end(), {"side", "un", "0"});
  const FactoredModel guided(model);
  ASSERT_EQ(guided.structure.motions.size(), 1);
  EXPECT_NEAR(std::abs(guided.structure.motions.of_body[0][0].translation.y), 1, 1e-12);
  EXPECT_FALSE(guided.structure.motions.spins[0]);
}

TEST(Structure, AFormulaInSpaceAndTimeHasAPatternForEachPoint) {
  Case model = block_on_base(1, 1);
  model.setup.boundary_conditions = {"top", "pressure", "t*x", "seat", "pressure", "x"};
  const FactoredModel stages(model);
  const Loads& loads = stages.structure.loads;
  EXPECT_EQ(count(loads.patterns), 2 * 6 + 1);
  EXPECT_NEAR((loads.forces * loads.amplitudes(2)).sum(), -2 * 30 - 50, 1e-12);
}

TEST(Bodies, FunctionalsAgreeWithTheRecoveredFields) {
  Case model = block_on_base(1, 1);
  model.setup.boundary_conditions = {"ground", "ux", "0", "ground", "uy", "0.01*t", "seat", "pressure", "t"};
  const FactoredModel stages(model);
  const Mesh& mesh = stages.structure.model.mesh;
  Vector forces = Vector::Random(stages.structure.nodal_size());
  forces.head(2 * mesh.bodies[0].nodes).setZero();  // the block is unsupported, so it must stay unloaded
  const Vector amplitudes = stages.structure.loads.amplitudes(1);
  const Bodies::Fields fields = stages.bodies.recover(forces, Vector::Zero(3), amplitudes);
  const Probes& probes = stages.structure.probes;
  const Vector direct = probes.on_displacement.transpose() * fields.displacement +
                        probes.on_reaction.transpose() * fields.reaction + probes.on_loads * amplitudes;
  const Bodies::Functionals& measures = stages.bodies.probes;
  const Vector measured =
      measures.by_nodal_forces.transpose() * forces + measures.by_amplitudes.transpose() * amplitudes;
  EXPECT_LT(max_abs(measured - direct), 1e-10);
}

TEST(Bodies, FactorisationDependsOnContactTagsButNotOnPairing) {
  Case model = block_on_base(0.5, 0.5);
  Solver solver;
  solver.solve(model.drawing, model.setup);
  Case moved;
  add_rectangle(moved.drawing, {2, 0}, {8, 3}, {"foot", "side", "top", "side"}, 0.5, 1);
  add_rectangle(moved.drawing, {4, -4}, {14, 0}, {"ground", "wall", "seat", "wall"}, 0.5, 2);
  solver.solve(moved.drawing, model.setup);
  EXPECT_EQ(solver.factorisations(), 3);  // the block now overhangs the base, but its factorisation is reused
}

TEST(MemoryEstimates, BodyMemoryMatchesTheManual) {
  Case model;
  add_circle(model.drawing, {}, 1, "rim", 100, 1);
  const auto bytes = [&] { return body_bytes(make_model(read_outline(model.drawing), model.setup)); };
  EXPECT_EQ(bytes(), 160.0 * 100 * 100);
  add_circle(model.drawing, {5, 0}, 1, "rim", 100, 2);
  EXPECT_EQ(bytes(), (160.0 + 32) * 100 * 100);
}

}  // namespace
}  // namespace sgbem::test
