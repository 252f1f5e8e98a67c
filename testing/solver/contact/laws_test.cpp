#include <gtest/gtest.h>

#include "solver/contact/laws/interface_laws.h"
#include "testing/support/factored_model.h"

namespace sgbem::test {
namespace {

/// Three contact nodes on two elements of the length 3: one open, one sticking and one slipping.
class Laws : public testing::Test {
 protected:
  static Case worn() {
    Case model = block_on_base(3, 10);
    model.setup.contacts = {"foot", "seat", "0.5", "100"};
    model.setup.wear = {"foot", "0.001", "seat", "0.003"};
    return model;
  }

  FactoredModel stages{worn()};
  MaterialPoints points{stages.pairing()};
  InterfaceLaws laws{stages.structure.model, stages.pairing(), points};
  LawState start = initial_law_state(stages.structure.model, points);
  LawState state;
  ContactValues rest{Vector::Zero(6), Vector::Zero(3), Vector::Zero(3), Vector::Zero(3)};
  ContactValues values{Vector{{0, 6, 3, 0, 1, -1.5}}, Vector{{0.1, 0, 0}}, Vector{{0.7, 0, 0.2}}};
};

TEST_F(Laws, FrictionSchemeSelectsThePressureInTheBound) {
  const LawTerms implicit = laws.contact.terms(values, true);
  EXPECT_EQ(implicit.friction, Vector::Constant(3, 0.5));
  EXPECT_TRUE(implicit.bound.isZero(0));
  const LawTerms lagged = laws.contact.terms(values, false);
  EXPECT_TRUE(lagged.friction.isZero(0));
  EXPECT_EQ(lagged.bound, (Vector{{0, 3, 1.5}}));
  EXPECT_DOUBLE_EQ(lagged.compliance[1], 1.0 / 300);
}

TEST_F(Laws, WearIteratesUntilTheAssumedSlipMatches) {
  LawTrial trial = laws.first_trial(start, rest, true, true);
  EXPECT_TRUE(laws.revise(start, values, {}, trial));
  EXPECT_FALSE(laws.revise(start, values, {}, trial));
  const LawTerms terms = laws.terms(start, rest, trial);
  const LawEnergies energies = laws.commit_step(start, rest, trial, values, state);
  const double depth = 0.004 * 2 * 0.2;
  EXPECT_DOUBLE_EQ(state[Variable::wear_integral][2], 2 * 0.2);
  EXPECT_DOUBLE_EQ(terms.compliance[2] * 3, 2.0 / 100 + depth);  // the wear is implicit in the step
  EXPECT_DOUBLE_EQ(laws.terms(state, values, trial).recession[2], depth);
  EXPECT_EQ(values.status, (std::vector{Status::open, Status::stick, Status::slip}));
  EXPECT_EQ(state[Variable::sliding_distance], (Vector{{0, 0, 0.2}}));

  EXPECT_DOUBLE_EQ(values.stored, (3 + 1.5) * 2 * 2 / 100 / 2);
  EXPECT_DOUBLE_EQ(energies.friction, 1.5 * 0.2);
  EXPECT_DOUBLE_EQ(energies.work, -3 * depth);
}

TEST_F(Laws, InitialStateHasNoWear) {
  LawTrial trial = laws.first_trial(start, values, true, false);
  EXPECT_FALSE(laws.revise(start, values, {}, trial));
  laws.commit_step(start, rest, trial, values, state);
  EXPECT_EQ(state[Variable::wear_integral][2], 0);
}

/// The two sides have unlike meshes, so each contact node covers parts of several material points.
TEST(StateTransfer, ConservesADensityOnEachSideAndGathersBothSides) {
  Case unlike = block_on_base(0.7, 1.3);
  unlike.setup.sliding = Sliding::large;
  const FactoredModel factored(unlike);
  const Mesh& mesh = factored.structure.model.mesh;
  const Pairing pairing = factored.pairing();
  const MaterialPoints points(mesh, Pairing());
  const StateTransfer transfer(points, pairing);
  Vector density = Vector::Zero(points.size());
  transfer.add_density(density, [](int node) { return 1.0 + node; });
  double total = 0;
  for (int i = 0; i < pairing.size(); ++i) total += (1.0 + i) * pairing.nodes[i].area();
  std::array<double, 2> by_body{};
  for (int k = 0; k < points.size(); ++k)
    by_body[mesh.elements[points.points[k].element].body] += density[k] * points.points[k].area;
  for (const double integral : by_body) EXPECT_NEAR(integral / total, 1, 1e-12);
  Vector sides = Vector::Zero(pairing.size());
  for (const StateTransfer::Weight& weight : transfer.weights) sides[weight.node] += weight.gather;
  EXPECT_TRUE(sides.isConstant(2, 1e-12));
}

}  // namespace
}  // namespace sgbem::test
