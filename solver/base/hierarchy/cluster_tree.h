#pragma once

#include <functional>
#include <span>
#include <vector>

#include "solver/base/range.h"
#include "solver/base/vec2.h"

namespace sgbem {

/// A binary tree of clusters of boxes (*items*), by spatial bisection, so a thin layer's faces share clusters.
class ClusterTree {
 public:
  struct Cluster {
    int first = 0;  ///< the index of the cluster's first item in the sorted order
    int size = 0;
    int depth = 0;
    int parent = -1;
    int child = -1;  ///< the index of the first child, or -1 at a leaf; the second is child + 1
    Box box;

    bool is_leaf() const { return child < 0; }
  };

  ClusterTree(const std::vector<Box>& items, int leaf_size);

  /// Returns the number of clusters. They are numbered breadth first, with the root as 0.
  int size() const { return count(clusters_); }
  const Cluster& operator[](int cluster) const { return clusters_[cluster]; }
  std::span<const int> items(int cluster) const {
    return std::span(order_).subspan(clusters_[cluster].first, clusters_[cluster].size);
  }

  int levels() const { return count(level_starts_) - 1; }
  int first_on(int level) const { return level_starts_[level]; }

  void upward(const std::function<void(int)>& visit) const;    ///< in parallel, children before parents
  void downward(const std::function<void(int)>& visit) const;  ///< in parallel, parents before children

 private:
  int split(const std::vector<Box>& items, const Cluster& cluster, int min_size);

  std::vector<int> order_;
  std::vector<Cluster> clusters_;
  std::vector<int> level_starts_;
  std::vector<int> leaves_;  ///< the leaf clusters, sorted by their first item
};

}  // namespace sgbem
