#include <gtest/gtest.h>

#include "solver/analysis/small_sliding/small_sliding_stepper.h"
#include "testing/support/factored_model.h"

namespace sgbem::test {
namespace {

Case pressed() {
  Case model = block_on_base(0.5, 0.7);
  model.setup.boundary_conditions.insert(model.setup.boundary_conditions.end(),
                                         {"top", "uy", "-0.01*t", "top", "ux", "0"});
  return model;
}

TEST(Interface, CondensedMatricesMatchRecoveredJumps) {
  Case model = block_on_base(0.5, 0.7);
  model.setup.boundary_conditions.insert(model.setup.boundary_conditions.end(), {"wall", "pressure", "t"});
  const FactoredModel stages(model);
  const Interface interface(stages.bodies, stages.pairing());
  States state(interface.layout);
  state.all.setRandom();
  const Matrix reduced = interface.contact_operator(true).flexibility * state.forces() +
                         interface.motions * state.motions() + interface.load_jumps * state.amplitudes();
  EXPECT_TRUE(interface.jumps(state, interface.recover(state).displacement).isApprox(reduced, 1e-10));
}

TEST(Interface, PairingsShareFactoredBodies) {
  const FactoredModel stages(pressed());
  std::vector<double> forces;
  for (const double gap : {0.0, 0.005}) {
    Pairing pairing = stages.pairing();
    for (ContactNode& node : pairing.nodes) node.gap = gap;
    WorkingSetStepper stepper(std::make_shared<const WorkingSet>(stages.bodies, pairing), Timeline().sudden_increments);
    const SmallSlidingState end = stepper.advance(stepper.initial_state(), 1, 1);
    forces.push_back(normal_part(end.values.force).sum());
  }
  EXPECT_NEAR(forces[1] / forces[0], 0.5, 1e-9);
  EXPECT_EQ(stages.cache.factorisations, 2);
}

TEST(Clearance, TheOffsetsOfBothSidesAddUp) {
  Case model = pressed();
  model.setup.boundary_conditions.insert(model.setup.boundary_conditions.end(),
                                         {"foot", "offset", "t*x", "seat", "offset", "0.5", "seat", "offset", "t"});
  const FactoredModel stages(model);
  const Pairing pairing = stages.pairing();
  const Vector gaps = Clearance(stages.structure.model, pairing).at(2);
  for (int i = 0; i < pairing.size(); ++i) {
    EXPECT_NEAR(gaps[i], 2 * stages.structure.model.mesh.nodes[pairing.nodes[i].node].position.x + 2.5, 1e-12);
  }
}

}  // namespace
}  // namespace sgbem::test
