#pragma once

#include <gtest/gtest.h>

#include "testing/support/solids.h"

namespace sgbem::test {

constexpr double steel = 210000;

/// The cube "a" of side 2 on rollers, and the cube "b" on top of it, with unlike meshes.
inline SolidCase stacked_cubes(double gap = 0) {
  SolidCase model;
  model.add_box({0, 0, 0}, {2, 2, 2}, "a", 1);
  model.add_box({0, 0, 2 + gap}, {2, 2, 4 + gap}, "b", 0.7);
  for (const char* face : {"ax0", "ay0", "az0", "bx0", "by0"}) model.load(face, "un", "0");
  model.set("NumberOfSteps", 2);
  return model;
}

inline SolidCase pressed_cubes() {
  SolidCase model = stacked_cubes();
  model.add_row("Contacts", {"az1", "bz0", "", ""});
  model.load("bz1", "pressure", "10 * t");
  return model;
}

inline testing::AssertionResult has(const std::string& text, const std::string& part) {
  if (text.find(part) != std::string::npos) return testing::AssertionSuccess();
  return testing::AssertionFailure() << "\"" << part << "\" is not in \"" << text << "\"";
}

inline testing::AssertionResult is_near(double value, double expected, double tolerance) {
  if (std::abs(value / expected - 1) <= tolerance) return testing::AssertionSuccess();
  return testing::AssertionFailure() << value << " is not " << expected;
}

inline std::string error_of(const SolidCase& model) { return SolidResult(model).filter->error; }
inline std::string warnings_of(const SolidCase& model) { return SolidResult(model).filter->warnings; }

}  // namespace sgbem::test
