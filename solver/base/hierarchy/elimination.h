#pragma once

#include <array>

#include "solver/base/hierarchy/skeleton.h"

namespace sgbem {

/// One step of recursive skeletonisation: condenses a cluster of a symmetric system b = A x onto its skeleton s. In an
/// *unknown* row, b is prescribed and x is sought. In a *known* row, x is prescribed and b is sought.
///
/// In the rows o outside the cluster, the redundant columns d are combinations of the skeleton's: A_od = A_os T. The
/// substitutions x_s <- x_s + T x_d and b_d <- b_d - T' b_s therefore decouple d from o. The unknown redundant rows, r,
/// are then eliminated by a Schur complement. The known redundant rows, p, only contribute to the right-hand side.
/// Unknown and known rows have separate skeletons, so that the substitutions never mix the two kinds.
///
/// A_rr can be singular although A is not: the rigid-body motion of an entire hole has no far field and no energy. Such
/// rows stay in the skeleton until a larger cluster can eliminate them.
class ClusterElimination {
 public:
  /// The cluster's intermediate values, which `reduce` stores for `expand`.
  struct SolveState {
    Matrix values;    ///< the transformed values, in the row order s, r, p
    Matrix constant;  ///< the contribution of r and p to b in the known rows of s
  };

  /// `rows` (indices within the cluster) and `skeletons` describe the unknown rows at [0] and the known rows at [1].
  /// Replaces the diagonal `block` by its Schur complement on the skeleton. Returns false if A_rr is singular.
  [[nodiscard]] bool factor(const std::array<std::vector<int>, 2>& rows, std::array<Skeleton, 2> skeletons,
                            Matrix& block);

  /// Returns the skeleton's rows, as indices within the cluster.
  std::vector<int> skeleton() const { return {order_.begin(), order_.begin() + kept()}; }
  int kept() const { return ranks_[0] + ranks_[1]; }
  int size() const { return static_cast<int>(order_.size()); }

  /// Forward elimination: maps the prescribed values in the cluster's rows to those in the skeleton's rows.
  Matrix reduce(const Matrix& given, SolveState& state) const;
  /// Back substitution: maps the solution in the skeleton's rows to the solution in all of the cluster's rows.
  Matrix expand(const ConstMatrixView& found, SolveState& state) const;

 private:
  Matrix transformed(const std::array<std::vector<int>, 2>& rows, const std::array<Skeleton, 2>& skeletons,
                     const Matrix& block);

  std::vector<int> order_;               ///< the cluster's rows in the order s, r, p
  std::array<int, 2> ranks_{};           ///< the skeleton sizes of the unknown and the known rows
  std::array<Matrix, 2> interpolation_;  ///< T of the unknown and the known rows
  LuFactorisation factor_;               ///< the LU factors of A_rr
  Matrix r_from_s_;                      ///< inv(A_rr) A_rs
  Matrix p_columns_;                     ///< the columns p of the transformed block
};

}  // namespace sgbem
