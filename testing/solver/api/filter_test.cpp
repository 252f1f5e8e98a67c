#include "solver/filter.h"

#include <gtest/gtest.h>

#include "solver/api/arrays.h"

namespace sgbem::test {
namespace {

/// A block under a pressure on its top. It has no support yet.
std::unique_ptr<Filter> loaded_block(const Arrays& stored = {}) {
  DataSet data{.field_data = stored};
  add_cell(data, DataSet::polyline, std::vector<Vec2>{{0, 1}, {0, 0}, {1, 0}, {1, 1}}, 0);
  add_cell(data, DataSet::line, std::array{3, 0});
  data.cell_data.push_back(make_array("Tag", Table{"sides", "top"}));
  std::unique_ptr<Filter> filter = Filter::create("SGBEMContact");
  filter->set_input({data});
  filter->properties["BoundaryConditions"] = {"top", "pressure", "t"};
  return filter;
}

void support(Filter& filter) {
  filter.properties["BoundaryConditions"] = {"top", "pressure", "t", "sides", "fixed", ""};
}

TEST(Filter, WarningsAboutTheInputSurviveAnError) {
  const std::unique_ptr<Filter> filter = loaded_block({{single_value("SGBEM_BoundaryCondition", 1)}});
  std::vector<bool> are_errors;
  filter->on_message = [&](const std::string&, bool is_error) { are_errors.push_back(is_error); };
  for (const int port : {0, 1, 2, 3}) filter->output(port);
  EXPECT_NE(filter->error, "");
  EXPECT_NE(filter->warnings.find("Did you mean BoundaryConditions?"), std::string::npos);
  EXPECT_EQ(are_errors, (std::vector{false, true}));
}

TEST(Filter, ComputesOnlyWhatIsOutOfDate) {
  const std::unique_ptr<Filter> filter = loaded_block();
  support(*filter);
  const auto history = filter->output(2);
  const auto frame = filter->output(0, 1);
  EXPECT_EQ(filter->output(0, 1), frame);
  filter->properties["DeformationScale"] = {"2"};
  EXPECT_NE(filter->output(0, 1), frame);
  EXPECT_EQ(filter->output(2), history);
  filter->properties["EndTime"] = {"2"};
  EXPECT_EQ(filter->output(2)->row_data.find("Time")->numbers.back(), 2);
  EXPECT_EQ(filter->information("SolveCount").numbers[0], 2);
  EXPECT_EQ(filter->information("FactorisationCount").numbers[0], 1);
}

TEST(Filter, TheTrialRunOfAdaptiveStepsCanBeStopped) {
  for (const char* sliding : {"Small", "Large"}) {
    const std::unique_ptr<Filter> filter = loaded_block();
    support(*filter);
    filter->properties["Sliding"] = {sliding};
    filter->properties["AdaptiveSteps"] = {"1"};
    int calls = 0;
    filter->on_progress = [&](double, const std::string&) { return ++calls < 10; };  // the trial has 20 steps
    EXPECT_TRUE(filter->output(2)->row_data.empty()) << sliding;
    EXPECT_TRUE(filter->stopped);
    EXPECT_EQ(filter->error, "The run was stopped. Apply again to finish it.");
  }
}

TEST(Filter, TheInteriorCanBeStoppedAndRunAgain) {
  const std::unique_ptr<Filter> contact = loaded_block();
  support(*contact);
  const std::unique_ptr<Filter> interior = Filter::create("SGBEMInterior");
  interior->set_input({*contact->output(0, 1)});
  interior->on_progress = [](double, const std::string&) { return false; };
  EXPECT_EQ(interior->output(0)->cell_count(), 0);
  EXPECT_TRUE(interior->stopped);
  interior->on_progress = nullptr;
  interior->invalidate();
  EXPECT_GT(interior->output(0)->cell_count(), 0);
  EXPECT_EQ(interior->error, "");
}

}  // namespace
}  // namespace sgbem::test
