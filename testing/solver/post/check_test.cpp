#include <gtest/gtest.h>

#include "testing/support/sketch.h"

namespace sgbem::test {
namespace {

std::string warnings_of(const Case& model) {
  std::string all;
  const Solution solution = model.solve();
  for (const std::string& warning : solution.warnings()) all += warning;
  return all;
}

bool warns(const Case& model, const std::string& words) { return warnings_of(model).find(words) != std::string::npos; }

Case beam(const Table& rows) {
  Case model;
  add_rectangle(model.drawing, {0, 0}, {20, 1}, {"bottom", "tip", "top", "root"}, 0.15);
  model.setup = {.youngs_modulus = 1200, .poissons_ratio = 0, .boundary_conditions = rows, .number_of_steps = 10};
  model.setup.boundary_conditions.insert(model.setup.boundary_conditions.end(), {"root", "fixed", ""});
  return model;
}

TEST(ValidityReport, WarnsOfLargeSlipOnly) {
  const auto sliding = [](const char* travel) {
    Case model = block_on_base(0.25, 0.5);
    model.setup.boundary_conditions.insert(model.setup.boundary_conditions.end(),
                                           {"top", "uy", "-0.01", "top", "ux", travel});
    model.setup.sliding = Sliding::small;
    return model;
  };
  EXPECT_EQ(warnings_of(sliding("0.1*t")), "");
  EXPECT_TRUE(warns(sliding("3*t"), "should have moved"));
  EXPECT_TRUE(warns(sliding("3*sin(pi*t)"), "should have moved"));
}

/// The tip moves toward the root by 0.6 w^2 / L, which is 2% of the deflection w at w = L / 30.
TEST(ValidityReport, AllowsACantileverDeflectionOfOneThirtieth) {
  EXPECT_EQ(warnings_of(beam({"tip", "uy", "0.5*t"})), "");
  EXPECT_TRUE(warns(beam({"tip", "uy", "0.9*t"}), "turns or bends too far"));
}

/// The buckling load is 0.617.
TEST(ValidityReport, DetectsBendingAmplifiedByAxialLoad) {
  EXPECT_EQ(warnings_of(beam({"tip", "fy", "1e-3*t", "tip", "fx", "-0.003*t"})), "");
  EXPECT_TRUE(warns(beam({"tip", "fy", "1e-3*t", "tip", "fx", "-0.06*t"}), "turns or bends too far"));
}

/// Membrane action raises the beam's stiffness by the fraction 0.72 (w / h)^2, roughly.
TEST(ValidityReport, DetectsMembraneActionInAClampedBeam) {
  EXPECT_EQ(warnings_of(beam({"tip", "fixed", "", "top", "pressure", "0.015*t"})), "");
  EXPECT_TRUE(warns(beam({"tip", "fixed", "", "top", "pressure", "0.1*t"}), "turns or bends too far"));
}

TEST(ValidityReport, DetectsSelfPenetration) {
  Case model;
  Pen(model.drawing, {0, 0})
      .line({10, 0}, "side", 0.3)
      .line({10, 1}, "side", 0.3)
      .line({2, 1}, "side", 0.3)
      .line({2, 1.02}, "side", 0.3)
      .line({10, 1.02}, "side", 0.3)
      .line({10, 2}, "tip", 0.3)
      .line({0, 2}, "side", 0.3)
      .close("root", 0.3);
  model.setup.boundary_conditions = {"root", "fixed", "", "tip", "uy", "-0.1*t"};
  EXPECT_TRUE(warns(model, "overlaps itself"));
  model.setup.boundary_conditions.back() = "0.1*t";
  EXPECT_EQ(warnings_of(model), "");
}

TEST(ValidityReport, DetectsABodyPassingThroughAnother) {
  Case model = block_on_base(0.5, 0.5);
  model.setup.contacts = {};
  model.setup.boundary_conditions.insert(model.setup.boundary_conditions.end(), {"top", "uy", "-20*t"});
  EXPECT_TRUE(warns(model, "where no pair is defined"));
}

}  // namespace
}  // namespace sgbem::test
