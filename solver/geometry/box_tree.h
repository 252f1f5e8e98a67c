#pragma once

#include <array>
#include <vector>

#include "solver/base/range.h"
#include "solver/base/vec2.h"

namespace sgbem {

/// Returns the bounding box of the segment from a to b, enlarged by `margin` on every side.
inline Box segment_box(Vec2 a, Vec2 b, double margin = 0) {
  Box box;
  for (const Vec2 end : {a, b}) {
    for (const double offset : {-margin, margin}) box.add(end + Vec2{offset, offset});
  }
  return box;
}

/// A bounding volume hierarchy for items that are ordered along outlines. Consecutive items are close in the plane, so
/// the tree is built by bisecting the list, without sorting.
class BoxTree {
 public:
  explicit BoxTree(const std::vector<Box>& items) : size_(count(items)), boxes_(4 * items.size() + 2) {
    if (size_ > 0) build(items, 1, 0, size_);
  }

  const Box& bounds() const { return boxes_[1]; }

  /// Calls `visit(item)` for each item whose box is within `radius` of the point, nearer subtrees first. `visit` may
  /// reduce `radius` to prune the search.
  template <typename Visit>
  void search(Vec2 point, const double& radius, const Visit& visit) const {
    search(point, radius, visit, [](int, int) { return false; });
  }

  /// The same, but may omit the items from `first` up to `end` if `skips(first, end)`.
  template <typename Visit, typename Skips>
  void search(Vec2 point, const double& radius, const Visit& visit, const Skips& skips) const {
    const auto distance = [&](int node, int first, int end) {
      return skips(first, end) ? std::nan("") : squared_distance(point, node);
    };
    descend(distance, radius, visit, 1, 0, size_);
  }

  /// Calls `visit(item)` for each item whose box is within `radius` of the point and is hit by the ray from that point.
  template <typename Visit>
  void trace(Vec2 point, Vec2 direction, const double& radius, const Visit& visit) const {
    const auto distance = [&](int node, int, int) {
      const Vec2 half = (boxes_[node].high - boxes_[node].low) / 2;
      const Vec2 centre = boxes_[node].low + half - point;
      const Vec2 size{std::abs(direction.x), std::abs(direction.y)};
      const double rounding = 1e-14 * (std::abs(centre.x) + std::abs(centre.y) + half.x + half.y);
      const bool misses = std::abs(cross(direction, centre)) > size.x * half.y + size.y * half.x + rounding ||
                          dot(direction, centre) < -dot(size, half) - rounding;
      return misses ? std::nan("") : squared_distance(point, node);
    };
    descend(distance, radius, visit, 1, 0, size_);
  }

  /// Calls `visit(item)` for each item whose box satisfies `passes`. If a box passes, every box enclosing it must pass.
  template <typename Test, typename Visit>
  void select(const Test& passes, const Visit& visit) const {
    descend([&](int node, int, int) { return passes(boxes_[node]) ? 0 : infinity; }, 0, visit, 1, 0, size_);
  }

 private:
  void build(const std::vector<Box>& items, int node, int first, int end) {
    if (end - first == 1) {
      boxes_[node] = items[first];
      return;
    }
    const int middle = (first + end) / 2;
    build(items, 2 * node, first, middle);
    build(items, 2 * node + 1, middle, end);
    boxes_[node] = boxes_[2 * node];
    boxes_[node].add(boxes_[2 * node + 1].low);
    boxes_[node].add(boxes_[2 * node + 1].high);
  }

  double squared_distance(Vec2 p, int node) const {
    const Box& box = boxes_[node];
    const Vec2 offset{std::max({box.low.x - p.x, 0.0, p.x - box.high.x}),
                      std::max({box.low.y - p.y, 0.0, p.y - box.high.y})};
    return dot(offset, offset);
  }

  template <typename Distance, typename Visit>
  void descend(const Distance& distance, const double& radius, const Visit& visit, int node, int first, int end) const {
    if (end == first) return;
    if (end - first == 1) return visit(first);
    const std::array limits{first, (first + end) / 2, end};
    const std::array distances{distance(2 * node, first, limits[1]), distance(2 * node + 1, limits[1], end)};
    const int nearer = distances[1] < distances[0] ? 1 : 0;
    for (const int half : {nearer, 1 - nearer}) {
      if (distances[half] <= radius * radius)
        descend(distance, radius, visit, 2 * node + half, limits[half], limits[half + 1]);
    }
  }

  int size_;
  std::vector<Box> boxes_;  ///< node k has the children 2k and 2k + 1
};

/// A `BoxTree` for items in arbitrary order, which are first sorted by median splits, as in a k-d tree.
class SortedBoxTree {
 public:
  explicit SortedBoxTree(const std::vector<Box>& items) : order_(items.size()), tree_(sorted(items)) {}

  template <typename Visit>
  void search(Vec2 point, const double& radius, const Visit& visit) const {
    tree_.search(point, radius, [&](int item) { visit(order_[item]); });
  }

 private:
  std::vector<Box> sorted(const std::vector<Box>& items) {
    std::iota(order_.begin(), order_.end(), 0);
    bisect(items, 0, count(items));
    std::vector<Box> boxes(items.size());
    for (int k = 0; k < count(items); ++k) boxes[k] = items[order_[k]];
    return boxes;
  }

  void bisect(const std::vector<Box>& items, int first, int end) {
    if (end - first < 2) return;
    Box all;
    for (int k = first; k < end; ++k) all.add(items[order_[k]].low);
    const int axis = all.high.x - all.low.x > all.high.y - all.low.y ? 0 : 1;
    const int middle = (first + end) / 2;
    std::nth_element(order_.begin() + first, order_.begin() + middle, order_.begin() + end,
                     [&](int a, int b) { return items[a].low[axis] < items[b].low[axis]; });
    bisect(items, first, middle);
    bisect(items, middle, end);
  }

  std::vector<int> order_;
  BoxTree tree_;
};

}  // namespace sgbem
