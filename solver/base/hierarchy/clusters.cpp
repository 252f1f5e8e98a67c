#include "solver/base/hierarchy/clusters.h"

#include <array>
#include <atomic>
#include <tuple>
#include "solver/base/parallel.h"

namespace sgbem {
namespace {

/// Each child has at least the first fraction of a leaf's items, and the second of its parent's.
constexpr double least_of_leaf = 0.4;
constexpr double least_of_parent = 0.1;

/// A void of this fraction of a cluster's size is cut, however few items lie beyond it. A few coarse elements far from
/// many fine ones would otherwise make all their clusters wide.
constexpr double wide_void = 0.3;

}  // namespace

ClusterTree::ClusterTree(const std::vector<Box>& items, int leaf_size)
    : order_(items.size()), clusters_{{0, count(items)}} {
  std::iota(order_.begin(), order_.end(), 0);
  for (int c = 0; c < size(); ++c) {
    for (const int item : this->items(c)) {
      clusters_[c].box.add(items[item].low);
      clusters_[c].box.add(items[item].high);
    }
    const Cluster own = clusters_[c];
    if (own.depth == count(level_starts_)) level_starts_.push_back(c);
    if (own.size <= leaf_size) {
      leaves_.push_back(c);
      continue;
    }
    const int lower =
        split(items, own, 1 + static_cast<int>(std::max(least_of_leaf * leaf_size, least_of_parent * own.size)));
    clusters_[c].child = size();
    clusters_.push_back({own.first, lower, own.depth + 1, c});
    clusters_.push_back({own.first + lower, own.size - lower, own.depth + 1, c});
  }
  level_starts_.push_back(size());
  std::sort(leaves_.begin(), leaves_.end(), [&](int a, int b) { return clusters_[a].first < clusters_[b].first; });
}

/// Sorts a cluster along x or y, and returns how many of its items lie before the cut. A good cut is short and halves
/// it, and has few items near it. So it runs across a wall and not along it, and between holes.
int ClusterTree::split(const std::vector<Box>& items, const Cluster& cluster, int least) {
  const Vec2 extent = cluster.box.high - cluster.box.low;
  const int reach = 1 + std::min(least - 1, cluster.size / 64);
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
      const double empty = items[sorted[axis][k].second].low[axis] - items[sorted[axis][k - 1].second].high[axis];
      if (empty > wide_void * norm(extent)) std::tie(best, cut) = std::pair(infinity, std::pair(axis, k));
    }
    for (int k = least; k <= cluster.size - least; ++k) {
      const double room = sorted[axis][k + reach - 1].first - sorted[axis][k - reach].first;
      const double merit = room / (room + extent[1 - axis]) * std::pow(static_cast<double>(k) * (cluster.size - k), 2);
      if (merit > best) std::tie(best, cut) = std::pair(merit, std::pair(axis, k));
    }
  }
  for (int k = 0; k < cluster.size; ++k) order_[cluster.first + k] = sorted[cut.first][k].second;
  return cut.second;
}

/// The thread that finishes the second child goes on with the parent, so none waits for a level to end.
void ClusterTree::upward(const std::function<void(int)>& visit) const {
  std::vector<std::atomic<int>> finished_children(size());
  in_parallel(0, count(leaves_), [&](int k) {
    int c = leaves_[k];
    do {
      visit(c);
      c = clusters_[c].parent;
    } while (c >= 0 && ++finished_children[c] == 2);
  });
}

void ClusterTree::downward(const std::function<void(int)>& visit) const {
  in_parallel_below(0, [&](int c) {
    visit(c);
    return clusters_[c].child;
  });
}

}  // namespace sgbem
