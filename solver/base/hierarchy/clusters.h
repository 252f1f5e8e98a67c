#pragma once

#include <functional>
#include <span>
#include <vector>

#include "solver/base/range.h"
#include "solver/base/vec2.h"

namespace sgbem {

/// Items in the plane, halved again and again by their places. So the two faces of a thin layer stay together.
class ClusterTree {
 public:
  struct Cluster {
    int first = 0;  ///< its range of the sorted items
    int size = 0;
    int depth = 0;
    int parent = -1;
    int child = -1;  ///< the other child follows it
    Box box;

    bool is_leaf() const { return child < 0; }
  };

  ClusterTree(const std::vector<Box>& items, int leaf_size);

  /// Clusters are numbered level by level, from the root.
  int size() const { return count(clusters_); }
  const Cluster& operator[](int cluster) const { return clusters_[cluster]; }
  std::span<const int> items(int cluster) const {
    return std::span(order_).subspan(clusters_[cluster].first, clusters_[cluster].size);
  }

  int levels() const { return count(level_starts_) - 1; }
  int first_on(int level) const { return level_starts_[level]; }

  /// Each visits all clusters, on all threads: children before their parents, or after them.
  void upward(const std::function<void(int)>& visit) const;
  void downward(const std::function<void(int)>& visit) const;

 private:
  int split(const std::vector<Box>& items, const Cluster& cluster, int least);

  std::vector<int> order_;
  std::vector<Cluster> clusters_;
  std::vector<int> level_starts_;
  std::vector<int> leaves_;  ///< in the order of their items
};

}  // namespace sgbem
