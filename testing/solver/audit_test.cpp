// Checks that the audit can fail. Each test injects one defect into a correct solution.
#include "testing/support/audit.h"

#include <gtest/gtest.h>
#include <utility>

#include "solver/bem/operators.h"
#include "testing/support/generator.h"
#include "testing/support/large_sliding_models.h"

namespace sgbem::test {
namespace {

class Audit : public testing::Test {
 protected:
  static Case sliding_block() {
    Case model = block_on_base(0.5, 0.7);
    model.setup.boundary_conditions.insert(model.setup.boundary_conditions.end(),
                                           {"top", "uy", "-0.01*t", "top", "ux", "0.02*t"});
    model.setup.friction_coefficient = 0.2;
    model.setup.relaxation_time = 0.1;
    model.setup.number_of_steps = 2;
    return model;
  }

  explicit Audit(const Case& model = sliding_block()) : outputs(model.solve()) {}

  void SetUp() override { ASSERT_EQ(audit(outputs), ""); }

  void expect_caught(const std::string& words) const {
    const std::string report = audit(outputs);
    EXPECT_NE(report.find(words), std::string::npos) << report;
  }

  Outputs outputs;
  Frame& last = outputs.frames.back();
};

TEST_F(Audit, CatchesAnUnbalancedForce) {
  last.nodal_forces[3].x += 1e-5 * outputs.force;
  expect_caught("out of balance");
}

TEST_F(Audit, CatchesACouple) {
  last.nodal_forces[0].y += 1e-4 * outputs.force;
  last.nodal_forces[5].y -= 1e-4 * outputs.force;
  expect_caught("unbalanced moment");
}

TEST_F(Audit, CatchesAWrongModulusOrRatio) {
  outputs.model.materials[1].shear_modulus *= 1.001;
  expect_caught("Hooke");
  outputs.model.materials[1] = outputs.model.materials[0];
  outputs.model.materials[0].poisson += 0.001;
  expect_caught("Hooke");
}

TEST_F(Audit, CatchesAWrongRelaxationTime) {
  outputs.model.setup.relaxation_time *= 1.001;
  expect_caught("viscous");
}

TEST_F(Audit, CatchesASlightPenetration) {
  for (PointResult& point : last.contact) point.gap -= 2e-5 * outputs.displacement;
  expect_caught("the gap");
}

TEST_F(Audit, CatchesTooLittleFriction) {
  for (PointResult& point : last.contact) point.shear *= 0.9999;
  expect_caught("the shear");
}

TEST_F(Audit, CatchesGapsInconsistentWithPositions) {
  for (const double shift : {-0.003, 0.006}) {  // into the base, and then off it
    for (Mesh::Node& node : outputs.model.mesh.nodes) node.place.y += node.body == 0 ? shift : 0;
    expect_caught("not where the gaps say");
  }
}

TEST_F(Audit, CatchesSpuriousEnergy) {
  const auto column = std::find(outputs.history.names.begin(), outputs.history.names.end(), "StoredEnergy");
  outputs.history.columns[column - outputs.history.names.begin()].back() *= 1.0001;
  expect_caught("residual");
}

/// Adds the forces that a solver with the hypersingular operator tripled would give for the same displacement.
void triple_hypersingular(Outputs& outputs) {
  for (int b = 0; b < count(outputs.model.mesh.bodies); ++b) {
    if (outputs.model.rigid(b)) continue;
    const Mesh::Body& body = outputs.model.mesh.bodies[b];
    const Operators operators(shape_of(outputs.model.mesh, b), outputs.model.materials[b]);
    const Matrix w = operators.hypersingular().selfadjointView<Eigen::Lower>();
    for (Frame& frame : outputs.frames) {
      Vector v(w.rows());
      for (int i = 0; i < v.size(); ++i) v[i] = frame.boundary[body.first_node + i / 2].fictitious[i % 2];
      const Vector extra = 2 * w * v;
      for (Eigen::Index i = 0; i < body.nodes; ++i)
        frame.nodal_forces[body.first_node + i] += {extra[2 * i], extra[2 * i + 1]};
    }
  }
}

TEST_F(Audit, CatchesATripledHypersingularOperatorInRandomModels) {
  int tried = 0;
  for (unsigned seed = 0; tried < 20; ++seed) {
    outputs = Outputs(random_model(seed).solve());
    if (!outputs.has_contact()) continue;
    ++tried;
    triple_hypersingular(outputs);
    expect_caught("Hooke");
  }
}

class RevolvedAudit : public Audit {
 protected:
  static Case heavy_hub() {
    Case model;
    add_rectangle(model.drawing, {0, 0}, {1, 2}, {"foot", "shaft", "end", "axis"}, 0.1, 1);
    add_rectangle(model.drawing, {0.9999, 0.5}, {2, 1.5}, {"hub", "hub", "hub", "bore"}, 0.13, 2);
    model.setup = {.plane_model = PlaneModel::axisymmetric,
                   .boundary_conditions = {"foot", "fixed", ""},
                   .contacts = {"bore", "shaft", "0.3", ""},
                   .number_of_steps = 2,
                   .initial_state = InitialState::equilibrium};
    model.setup.body_loads = {"*", "by", "-t", "*", "spin", "t", "end", "expansion", "1e-4 * t"};
    return model;
  }

  RevolvedAudit() : Audit(heavy_hub()) {}

  /// Returns the formula in a row of BodyLoads. Those three rows are the model's last conditions.
  Formula& value_of(int row) { return outputs.model.conditions.end()[row - 3].value; }
};

TEST_F(RevolvedAudit, CatchesAWrongWeightSpinOrExpansion) {
  for (const auto& [row, formula, words] :
       {std::tuple{0, "-1.001 * t", "out of balance"}, {1, "1.1 * t", "Hooke"}, {2, "1.01e-4 * t", "Hooke"}}) {
    const Formula original = std::exchange(value_of(row), Formula(formula));
    expect_caught(words);
    value_of(row) = original;
  }
}

class BondAudit : public Audit {
 protected:
  static Case peeled_block() {
    Case model = block_on_base(0.3, 0.45);
    model.setup.boundary_conditions.insert(model.setup.boundary_conditions.end(), {"top", "uy", "1e-3 * t * (x - 2)"});
    model.setup.bonds = {"foot", "seat", "1e4", "1e4"};
    model.setup.bond_strengths = {"foot", "seat", "0.5", "0.005", "", ""};
    return model;
  }

  BondAudit() : Audit(peeled_block()) {}
};

TEST_F(BondAudit, CatchesDamageThatHeals) {
  for (PointResult& point : last.contact) point.damage /= 2;
  expect_caught("heals");
}

TEST_F(BondAudit, CatchesABondThatIsTooStrong) {
  for (PointResult& point : last.contact) point.pressure *= 1.05;
  expect_caught("at the pressure");
}

TEST_F(BondAudit, CatchesAWrongToughness) {
  const std::vector<std::string>& names = outputs.history.names;
  outputs.history.columns[std::find(names.begin(), names.end(), "DamageDissipation") - names.begin()].back() *= 1.5;
  expect_caught("not that of the damage");
}

class TravelAudit : public Audit {
 protected:
  static Case skidding_wheel() {
    Case model = driven_wheel(10, 2000, 0.3, 0, {1, 2, 0.1}, 1);
    model.setup.boundary_conditions[10] = "ux";
    model.setup.boundary_conditions[11] = "0.5 * t";
    model.setup.list_all_steps = true;
    return model;
  }

  TravelAudit() : Audit(skidding_wheel()) {}

  std::vector<double>& column(const std::string& name) {
    const std::vector<std::string>& names = outputs.history.names;
    return outputs.history.columns[std::find(names.begin(), names.end(), name) - names.begin()];
  }
};

TEST_F(TravelAudit, CatchesForcesNotRotatedWithTheirBody) {
  for (int i = 0; i < count(last.nodal_forces); ++i)
    last.nodal_forces[i] = last.placements[outputs.model.mesh.nodes[i].body].rotate_back(last.nodal_forces[i]);
  expect_caught("tolerances");
}

TEST_F(TravelAudit, CatchesFrictionThatIsTooHighOrTooLow) {
  for (const auto& [factor, words] : {std::pair{1.001, "too much shear"}, {0.5, "not that of the slip"}}) {
    for (PointResult& point : last.contact) point.shear *= factor;
    expect_caught(words);
  }
}

TEST_F(TravelAudit, CatchesGapsInconsistentWithPositions) {
  for (PointResult& point : last.contact) point.gap -= 0.2 * outputs.displacement;
  expect_caught("not where the gaps say");
}

TEST_F(TravelAudit, CatchesAWrongHistory) {
  for (double& moment : column("Moment_wheel_hub")) moment *= 1.1;
  expect_caught("other work");
  column("ForceX_ground").back() *= 1.1;
  expect_caught("add up");
}

}  // namespace
}  // namespace sgbem::test
