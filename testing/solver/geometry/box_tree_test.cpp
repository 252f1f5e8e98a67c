#include "solver/geometry/box_tree.h"

#include <gtest/gtest.h>

namespace sgbem::test {
namespace {

TEST(BoxTree, VisitsEveryItemOnceEvenIfThereIsNone) {
  for (int size = 0; size < 6; ++size) {
    std::vector<Box> boxes(size);
    for (int k = 0; k < size; ++k) boxes[k] = segment_box({1.0 * k, -1}, {1.0 * k, 1});
    std::vector<int> visits(size + 1);
    const auto visit = [&](int item) { ++visits.at(item); };
    const BoxTree tree(boxes);
    tree.search({}, infinity, visit);
    tree.trace({-1, 0}, {1, 0}, infinity, visit);
    tree.select([](const Box&) { return true; }, visit);
    SortedBoxTree(boxes).search({}, infinity, visit);
    std::vector expected(size, 4);
    expected.push_back(0);
    EXPECT_EQ(visits, expected);
  }
}

}  // namespace
}  // namespace sgbem::test
