#pragma once

#include "solver/base/heartbeat.h"
#include "solver/base/hierarchy/clusters.h"
#include "solver/base/hierarchy/elimination.h"
#include "solver/bem/mixed_matrix.h"

namespace sgbem {

/// A plane body's mixed matrix, factored without ever being formed.
///
/// Each cluster of items keeps a *skeleton*: a few of its columns that can stand in for all of them, as far as any
/// other row can tell. The rows near it are asked one by one, and the series of its far field answers for the rest. Its
/// other rows are eliminated, and its parent does the same with the two skeletons of its children. See K. L. Ho and L.
/// Greengard, A fast direct solver for structured linear systems by recursive skeletonization, SIAM Journal on
/// Scientific Computing 34 (2012) A2507-A2532.
class CompressedSystem {
 public:
  /// `known` tells by row whether its value is given, and not its product. The entries are kept to about `tolerance`.
  CompressedSystem(const MixedMatrix& matrix, const std::vector<bool>& known, double tolerance, const Reporter& report);

  bool is_regular() const { return is_regular_; }

  /// Each column is a case. Each of the `rows` holds what is given, and gets the other. All other rows are given zeros,
  /// and clusters without any listed row cost nothing.
  void solve(const std::vector<int>& rows, MatrixView values) const;

 private:
  class Builder;

  std::vector<int> rows_of(int leaf) const;
  void sweep(const std::vector<int>& places, MatrixView values) const;

  ClusterTree tree_;
  std::vector<Elimination> eliminations_;  ///< by cluster
  bool is_regular_ = true;
};

}  // namespace sgbem
