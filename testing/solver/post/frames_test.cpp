#include <gtest/gtest.h>
#include <malloc.h>
#include "testing/support/sketch.h"

namespace sgbem::test {
namespace {

TEST(Frames, SurfaceStressAndSwtOfABarInCyclicTension) {
  Case model;
  add_rectangle(model.drawing, {0, 0}, {2, 1}, {"bottom", "right", "top", "left"}, 0.5);
  model.setup = {.plane_model = PlaneModel::stress,
                 .youngs_modulus = 100,
                 .boundary_conditions = {"left", "ux", "0", "bottom", "uy", "0", "right", "tx", "1 + 3*sin(2*pi*t)"}};
  const Solution solution = model.solve();
  const std::vector<Mesh::Node>& nodes = solution.model().mesh.nodes;
  const auto top = std::find_if(nodes.begin(), nodes.end(),
                                [](const Mesh::Node& n) {
                                  return n.position == Vec2{1, 1};
                                }) -
                   nodes.begin();
  EXPECT_NEAR(solution.frame(0.25).value().boundary[top].surface_stress, 4, 1e-9);
  EXPECT_NEAR(solution.frame(1).value().boundary[top].swt, 4 * 0.03, 1e-9);
  EXPECT_NEAR(solution.frame(1, 0.5).value().boundary[top].swt, 1 * 0.015, 1e-9);
}

TEST(Frames, AreIndependentOfRequestOrder) {
  const Solution forward = sheared_block().solve();
  const Solution backward = sheared_block().solve();
  forward.frame(0.3);
  backward.frame(1);
  const Frame a = forward.frame(0.62).value();
  const Frame b = backward.frame(0.62).value();
  for (int i = 0; i < count(a.contact); ++i) {
    for (const NamedScalar& scalar : point_scalars)
      EXPECT_NEAR(a.contact[i].*scalar.value, b.contact[i].*scalar.value, 1e-12);
  }
}

/// Returns the bytes that a solution stores per step, for a block whose foot may tilt away from its base.
double bytes_per_step(double size, double tilt, double relaxation_time, const Table& wear) {
  Case model;
  add_rectangle(model.drawing, {0, -4}, {10, 0}, {"ground", "wall", "seat", "wall"}, 1, 1);
  Pen(model.drawing, {2, 0}, 2)
      .line({3, 0}, "foot", 0.1)
      .line({8, tilt}, "foot", size)
      .line({8, 3}, "side", 1)
      .line({2, 3}, "top", 1)
      .close("side", 1);
  model.setup = {.relaxation_time = relaxation_time,
                 .boundary_conditions = {"ground", "fixed", "", "top", "uy", "-1e-4*t", "top", "ux", "0"},
                 .contacts = {"foot", "seat", "0.2", ""},
                 .wear = wear};
  const auto stored_bytes = [&](int steps) {
    model.setup.number_of_steps = steps;
    const auto in_use = [] { return static_cast<double>(mallinfo2().uordblks + mallinfo2().hblkhd); };
    const double before = in_use();
    const Solution solution = model.solve();
    return in_use() - before;
  };
  stored_bytes(1);  // triggers the one-time allocations
  return (stored_bytes(3000) - stored_bytes(1500)) / 1500;
}

TEST(SmallSlidingHistory, MemoryPerStepAndClosedNodeMatchesTheManual) {
#ifdef __SANITIZE_ADDRESS__
  GTEST_SKIP() << "The address sanitizer replaces glibc's heap, whose statistics this test reads.";
#endif
  const auto per_node = [](double tilt, double relaxation_time, const Table& wear) {
    return (bytes_per_step(0.1, tilt, relaxation_time, wear) - bytes_per_step(0.5, tilt, relaxation_time, wear)) / 40;
  };
  EXPECT_NEAR(per_node(0, 0, {}), 33, 3);
  EXPECT_NEAR(per_node(0, 1, {"foot", "1e-9"}), 57, 3);
  EXPECT_NEAR(per_node(0.5, 0, {}), 0, 3);
}

}  // namespace
}  // namespace sgbem::test
