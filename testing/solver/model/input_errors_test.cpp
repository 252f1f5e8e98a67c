// Invalid input must produce an error message that gives the location, the offending value and a remedy.
#include <gtest/gtest.h>
#include <sys/resource.h>

#include "testing/support/sketch.h"

namespace sgbem::test {
namespace {

void expect_error(const Case& model, const std::vector<std::string>& words) {
  const std::string fault = error_message_of(model);
  for (const std::string& word : words)
    EXPECT_NE(fault.find(word), std::string::npos) << word << " is not in: " << fault;
}

Case with_rows(Table Setup::*table, const Table& rows) {
  Case model = block_on_base(1, 1);
  (model.setup.*table).insert((model.setup.*table).end(), rows.begin(), rows.end());
  return model;
}

Case with_lines(const std::vector<std::vector<Vec2>>& lines) {
  Case model;
  for (const std::vector<Vec2>& line : lines) model.drawing.add_line(line, "1");
  return model;
}

TEST(InputErrors, InBoundaryConditions) {
  const auto rows = [](const Table& cells) { return with_rows(&Setup::boundary_conditions, cells); };
  expect_error(rows({"", "", "", "12", "ux", "0"}), {"BoundaryConditions, row 3", "\"12\"", "foot, ground, seat"});
  expect_error(rows({"top", "push", "1"}), {"\"push\"", "pressure"});
  expect_error(rows({"top", "pressure", "2*load"}), {"\"load\"", "LoadCurves"});
  expect_error(rows({"top", "pressure", ""}), {"no value"});
  expect_error(rows({"top", "pressure", "t*sqrt(x-5)"}), {"not finite", "(x, y) = (4.7"});
  expect_error(rows({"top", "pressure", "1/(0.5-t)"}), {"\"1/(0.5-t)\"", "t = 0.5", "up to t = 0.45"});
  expect_error(rows({"top", "fixed", "1"}), {"takes no value"});
  expect_error(rows({"top", "offset", "1"}), {"Contacts"});
  expect_error(rows({"top", "moment", "1"}), {"Body 1", "elastic"});
  expect_error(rows({"top", "fy", "x"}), {"uses x or y"});
  expect_error(rows({"wall", "ux", "t"}), {"row 1", "row 2", "contradict", ", -4)", "t = 0.05"});
  EXPECT_EQ(error_message_of(rows({"wall", "ux", "t*(y+4)/1000"})), "");
}

TEST(InputErrors, InOtherTables) {
  expect_error(with_rows(&Setup::materials, {"top", "-5", "0.3"}), {"Materials, row 1", "\"-5\""});
  expect_error(with_rows(&Setup::materials, {"top", "210 GPa", "0.3"}), {"\"210 GPa\"", "without a unit"});
  expect_error(with_rows(&Setup::materials, {"top", "1", "0.5"}), {"Poisson", "below 0.5"});
  expect_error(with_rows(&Setup::materials, {"body:7", "1", "0.3"}), {"body:1, body:2"});
  expect_error(with_rows(&Setup::materials, {"top", "1", "0.3", "foot", "2", "0.3"}),
               {"row 2", "row 1", "another material"});
  expect_error(with_rows(&Setup::materials, {"top", "rigid", "", "seat", "rigid", ""}), {"both on rigid"});
  expect_error(with_rows(&Setup::contacts, {"seat", "foot", "", ""}), {"already paired"});
  expect_error(with_rows(&Setup::contacts, {"top", "ground", "", ""}), {"Contacts, row 2", "faces"});
  expect_error(with_rows(&Setup::contacts, {"top", "ground", "-0.1", ""}), {"\"-0.1\"", "negative"});
  expect_error(with_rows(&Setup::load_curves, {"sin", "0", "0"}), {"\"sin\" cannot name"});
  expect_error(with_rows(&Setup::load_curves, {"a", "0", "0", "a", "0", "1"}), {"LoadCurves, row 2", "another value"});
  expect_error(with_rows(&Setup::wear, {"top", "1e-8"}), {"Wear, row 1", "contact edge"});
}

TEST(InputErrors, OnRigidBodies) {
  Case model = with_rows(&Setup::materials, {"top", "rigid", ""});
  model.setup.boundary_conditions = {"top", "pressure", "1"};
  expect_error(model, {"rigid", "\"pressure\""});
  model.setup.boundary_conditions = {"top", "uy", "0", "side", "fy", "-1"};
  expect_error(model, {"row 2", "frees", "row 1"});
  model.setup.boundary_conditions = {"top", "uy", "0", "side", "uy", "-t"};
  expect_error(model, {"contradict"});
}

TEST(InputErrors, WithoutEquilibrium) {
  expect_error(with_rows(&Setup::boundary_conditions, {"top", "ty", "t"}),
               {"Body 1", "no equilibrium at t = 0.05", "lower the load"});
  Case model = with_rows(&Setup::boundary_conditions, {"top", "pressure", "1", "top", "tx", "t"});
  model.setup.friction_coefficient = 0.32;
  expect_error(model, {"Body 1", "no equilibrium at t = 0.35", "up to t = 0.3 "});
  model.setup.contacts = {};
  expect_error(model, {"Body 1", "no equilibrium at t = 0.05"});
}

TEST(InputErrors, SlightTiltWithoutFrictionIsReportedAsTheCause) {
  Case model = with_rows(&Setup::boundary_conditions, {"top", "ty", "-t"});
  for (Vec2& point : model.drawing.points) point = rotated(point, 1e-4);
  expect_error(model, {"no equilibrium", "under 0.1% of its loads", "slightly tilted", "a little friction"});
  model.setup.friction_coefficient = 0.001;
  EXPECT_EQ(error_message_of(model), "");
}

TEST(InputErrors, InTheOutline) {
  expect_error({}, {"no line"});
  expect_error(with_lines({{{0, 0}, {1, 0}, {1, 1}, {0, 0.5}}}), {"open", "(0, 0)", "(0, 0.5)"});
  expect_error(with_lines({{{0, 0}, {1, 0}}, {{1, 0}, {1, 1}, {0, 0}}, {{1, 0}, {2, 0}}}), {"(1, 0)"});
  expect_error(with_lines({{{0, 0}, {2, 2}, {2, 0}, {0, 2}, {0, 0}}}), {"crosses itself at (1, 1)"});
  expect_error(with_lines({{{0, 0}, {1, 1}, {3, 3}, {3, -1}, {1, 1}, {0, 2}, {0, 0}}}), {"crosses itself"});
  expect_error(with_lines({{{0, 0}, {1, 0}, {2, 0}, {0, 0}}}), {"no area"});
  expect_error(with_lines({{{0, 0}, {1, 0}, {std::nan(""), 1}, {0, 0}}}), {"Point 2", "not finite"});
  Case model = with_lines({{{0, 0}, {1, 0}, {1, 1}, {0, 0}}});
  model.drawing.heights = {0, 0, 0.01, 0};
  expect_error(model, {"leaves its plane at (1, 1)"});
  model = {};
  add_circle(model.drawing, {}, 2, "1", 30);
  add_circle(model.drawing, {}, 1, "2", 30);
  add_circle(model.drawing, {}, 1, "3", 41);
  expect_error(model, {"\"Body\""});
}

TEST(InputErrors, OversizedModelsAreRejectedBeforeAllocating) {
#ifdef __SANITIZE_ADDRESS__
  GTEST_SKIP() << "The address sanitizer needs more address space than this test allows.";
#endif
  Case model;
  add_circle(model.drawing, {}, 1, "1", 200001);
  expect_error(model, {"200001 elements", "limit is 200000"});
  rlimit before{};
  getrlimit(RLIMIT_AS, &before);
  const rlimit low{rlim_t{8} << 30U, before.rlim_max};
  setrlimit(RLIMIT_AS, &low);
  model = {};
  add_circle(model.drawing, {2, 0}, 1, "1", 20000);
  model.setup.plane_model = PlaneModel::axisymmetric;
  expect_error(model, {"20000 elements", "GiB"});
  model = block_on_base(0.03, 1);
  model.setup.number_of_steps = 2'000'000;
  expect_error(model, {"NumberOfSteps is 2000000", "GiB"});
  setrlimit(RLIMIT_AS, &before);
}

}  // namespace
}  // namespace sgbem::test
