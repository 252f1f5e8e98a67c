#include "solver/base/hierarchy/cluster_tree.h"

#include <array>
#include <atomic>
#include <tuple>
#include "solver/base/parallel.h"

namespace sgbem {
namespace {

constexpr double min_leaf_fraction = 0.4;    ///< minimum size of a child cluster, relative to the leaf size
constexpr double min_parent_fraction = 0.1;  ///< minimum size of a child cluster, relative to its parent
/// A cluster is always split at a gap wider than this fraction of its diagonal, however unbalanced the children are.
/// Otherwise a few coarse elements far from many fine ones would enlarge every cluster that contains them.
constexpr double min_splitting_gap = 0.3;

}  // namespace

ClusterTree::ClusterTree(const std::vector<Box>& items, int leaf_size)
    : order_(index_range(count(items))), clusters_{{0, count(items)}} {
  for (int c = 0; c < size(); ++c) {
    for (const int item : this->items(c)) {
      clusters_[c].box.add(items[item].low);
      clusters_[c].box.add(items[item].high);
    }
    const Cluster current = clusters_[c];
    if (current.depth == count(level_starts_)) level_starts_.push_back(c);
    if (current.size <= leaf_size) {
      leaves_.push_back(c);
      continue;
    }
    const int lower =
        split(items, current,
              1 + static_cast<int>(std::max(min_leaf_fraction * leaf_size, min_parent_fraction * current.size)));
    clusters_[c].child = size();
    clusters_.push_back({current.first, lower, current.depth + 1, c});
    clusters_.push_back({current.first + lower, current.size - lower, current.depth + 1, c});
  }
  level_starts_.push_back(size());
  std::sort(leaves_.begin(), leaves_.end(), [&](int a, int b) { return clusters_[a].first < clusters_[b].first; });
}

/// Sorts a cluster's items along x or y, and returns the size of the first child. The split favours a short cut, equal
/// children and few items near the cut, so it runs across a wall rather than along it, and between holes.
int ClusterTree::split(const std::vector<Box>& items, const Cluster& cluster, int min_size) {
  const Vec2 extent = cluster.box.high - cluster.box.low;
  const int window = 1 + std::min(min_size - 1, cluster.size / 64);
  std::array<std::vector<std::pair<double, int>>, 2> sorted;
  double best = 0;
  std::pair cut{0, cluster.size / 2};
  for (const int axis : {0, 1}) {
    for (int k = 0; k < cluster.size; ++k) {
      const int item = order_[cluster.first + k];
      sorted[axis].emplace_back(std::midpoint(items[item].low[axis], items[item].high[axis]), item);
    }
    std::sort(sorted[axis].begin(), sorted[axis].end());
    for (int k = 1; k < cluster.size; ++k) {
      const double gap = items[sorted[axis][k].second].low[axis] - items[sorted[axis][k - 1].second].high[axis];
      if (gap > min_splitting_gap * norm(extent)) std::tie(best, cut) = std::pair(infinity, std::pair(axis, k));
    }
    for (int k = min_size; k <= cluster.size - min_size; ++k) {
      const double spread = sorted[axis][k + window - 1].first - sorted[axis][k - window].first;
      const double merit =
          spread / (spread + extent[1 - axis]) * std::pow(static_cast<double>(k) * (cluster.size - k), 2);
      if (merit > best) std::tie(best, cut) = std::pair(merit, std::pair(axis, k));
    }
  }
  for (int k = 0; k < cluster.size; ++k) order_[cluster.first + k] = sorted[cut.first][k].second;
  return cut.second;
}

/// The thread that finishes a cluster's second child continues with the parent, so levels need no barrier.
void ClusterTree::upward(const std::function<void(int)>& visit) const {
  std::vector<std::atomic<int>> finished_children(size());
  parallel_for(0, count(leaves_), [&](int k) {
    int c = leaves_[k];
    do {
      visit(c);
      c = clusters_[c].parent;
    } while (c >= 0 && ++finished_children[c] == 2);
  });
}

void ClusterTree::downward(const std::function<void(int)>& visit) const {
  parallel_tree_descent(0, [&](int c) {
    visit(c);
    return clusters_[c].child;
  });
}

}  // namespace sgbem
