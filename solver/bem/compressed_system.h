#pragma once

#include "solver/base/heartbeat.h"
#include "solver/base/hierarchy/cluster_tree.h"
#include "solver/base/hierarchy/elimination.h"
#include "solver/bem/mixed_matrix.h"

namespace sgbem {

/// A fast direct solver for a plane body's `MixedMatrix` by recursive skeletonisation. The matrix is never formed.
///
/// Each cluster of items selects a *skeleton*: a few of its columns that span all its columns in the rows outside the
/// cluster. Nearby rows enter this selection explicitly, and distant rows through the multipole expansion. The
/// cluster's other unknowns are eliminated, and its parent repeats this on the two children's skeletons. See K. L. Ho
/// and L. Greengard, A fast direct solver for structured linear systems by recursive skeletonization, SIAM Journal on
/// Scientific Computing 34 (2012) A2507-A2532.
class CompressedSystem {
 public:
  /// In A x = b, `known[i]` is true if x_i is given, and false if b_i is. `tolerance` is the accuracy of A's entries.
  CompressedSystem(const MixedMatrix& matrix, const std::vector<bool>& known, double tolerance,
                   const ProgressCallback& report);

  bool is_nonsingular() const { return is_nonsingular_; }

  /// Solves one load case for each column. On entry, row k of `values` holds the given one of x and b at `rows[k]`, and
  /// on return the other. Unlisted rows have zero data, and clusters without a listed row are skipped.
  void solve(const std::vector<int>& rows, MatrixView values) const;

 private:
  class Builder;

  std::vector<int> rows_of(int leaf) const;
  void sweep(const std::vector<int>& positions, MatrixView values) const;

  ClusterTree tree_;
  std::vector<ClusterElimination> eliminations_;  ///< one for each cluster
  bool is_nonsingular_ = true;
};

}  // namespace sgbem
