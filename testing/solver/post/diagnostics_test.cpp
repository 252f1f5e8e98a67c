#include <gtest/gtest.h>

#include "solver/base/text.h"
#include "testing/support/sketch.h"

namespace sgbem::test {
namespace {

void expect_warning(const Case& model, const std::string& words) {
  const std::vector<std::string> warnings = model.solve().warnings();
  EXPECT_EQ(std::count_if(warnings.begin(), warnings.end(),
                          [&](const std::string& w) { return w.find(words) != std::string::npos; }),
            1)
      << join(warnings);
}

Case pressed(double block_size, double base_size, const std::string& push) {
  Case model = block_on_base(block_size, base_size);
  model.setup.boundary_conditions.insert(model.setup.boundary_conditions.end(),
                                         {"top", "uy", "-0.01*t", "top", "ux", push});
  return model;
}

TEST(Diagnostics, WarnOfTooFewNodesOnEitherSide) {
  expect_warning(pressed(3, 5, "0"), "has only 3 nodes");
  expect_warning(pressed(0.5, 10, "0"), "has only 2 nodes");
}

TEST(Diagnostics, WarnOfTruncatedContactTags) {
  for (const char* shorter : {"foot", "seat"}) {
    Case model = pressed(0.25, 0.5, "0");
    const auto cut = std::find_if(model.drawing.lines.begin(), model.drawing.lines.end(),
                                  [&](const auto& line) { return line.tag == shorter; });
    Drawing::Cell rest{{cut->points.begin() + 12, cut->points.end()}, "free", cut->body};
    cut->points.resize(13);
    model.drawing.lines.push_back(rest);
    expect_warning(model, "both bodies go on");
  }
}

TEST(Diagnostics, WarnOfUnpairedPenetration) {
  Case model = pressed(0.5, 0.5, "0");
  model.setup.contacts = {};
  expect_warning(model, "where no pair is defined");
  model.setup.boundary_conditions[5] = "-0.01*sin(pi*t)";
  expect_warning(model, "at t = 0.5,");
}

TEST(Diagnostics, WarnOfFallbackToImplicitFriction) {
  Case model = sheared_block();
  model.setup.boundary_conditions.back() = "0.1*t";
  model.setup.friction_scheme = FrictionScheme::semi_implicit;
  expect_warning(model, "taken implicitly");
}

}  // namespace
}  // namespace sgbem::test
