#pragma once

#include <vector>

#include "solver/base/range.h"
#include "solver/base/vec3.h"

namespace sgbem::solid {

/// A bounding volume hierarchy in space, built by median splits.
class Tree {
 public:
  explicit Tree(const std::vector<Box3>& items) : order_(index_range(count(items))), boxes_(4 * items.size() + 2) {
    if (!items.empty()) build(items, 1, 0, count(items));
  }

  const Box3& bounds() const { return boxes_[1]; }

  /// Calls `visit(item)` for each item whose box is within `radius` of the point, nearer subtrees first. `visit` may
  /// reduce `radius` to prune the search.
  template <typename Visit>
  void search(Vec3 point, const double& radius, const Visit& visit) const {
    if (!order_.empty() && bounds().distance(point) <= radius) descend(point, radius, visit, 1, 0, count(order_));
  }

 private:
  void build(const std::vector<Box3>& items, int node, int first, int end) {
    Box3& box = boxes_[node];
    for (int k = first; k < end; ++k) {
      box.add(items[order_[k]].low);
      box.add(items[order_[k]].high);
    }
    if (end - first == 1) return;
    const Vec3 size = box.high - box.low;
    const int axis = size.x > std::max(size.y, size.z) ? 0 : (size.y > size.z ? 1 : 2);
    const auto centre = [&](int item) { return items[item].low[axis] + items[item].high[axis]; };
    const int middle = (first + end) / 2;
    std::nth_element(order_.begin() + first, order_.begin() + middle, order_.begin() + end,
                     [&](int a, int b) { return centre(a) < centre(b); });
    build(items, 2 * node, first, middle);
    build(items, 2 * node + 1, middle, end);
  }

  template <typename Visit>
  void descend(Vec3 point, const double& radius, const Visit& visit, int node, int first, int end) const {
    if (end - first == 1) return visit(order_[first]);
    const std::array limits{first, (first + end) / 2, end};
    const std::array distances{boxes_[2 * node].distance(point), boxes_[2 * node + 1].distance(point)};
    const int nearer = distances[1] < distances[0] ? 1 : 0;
    for (const int half : {nearer, 1 - nearer}) {
      if (distances[half] <= radius) descend(point, radius, visit, 2 * node + half, limits[half], limits[half + 1]);
    }
  }

  std::vector<int> order_;
  std::vector<Box3> boxes_;  ///< node k has the children 2k and 2k + 1
};

}  // namespace sgbem::solid
