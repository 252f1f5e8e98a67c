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
  /// The cluster's intermediate values, which the forward elimination stores for the back substitution.
  struct SolveState {
    Matrix values;    ///< the transformed values: retained rows, then eliminated ones, then prescribed ones
    Matrix constant;  ///< the removed rows' contribution to b = A x in the retained rows with prescribed x
  };

  /// `rows` (indices within the cluster) and `skeletons` describe the rows with unknown x at [0], and with known x at
  /// [1]. Condenses the diagonal `block` onto the retained rows. Returns false if the pivot block is singular.
  [[nodiscard]] bool factor(const std::array<std::vector<int>, 2>& rows, std::array<Skeleton, 2> skeletons,
                            Matrix& block);

  /// Returns the rows that the elimination retains (the skeleton), as indices within the cluster.
  std::vector<int> skeleton() const { return {order_.begin(), order_.begin() + kept()}; }
  int kept() const { return ranks_[0] + ranks_[1]; }
  int size() const { return static_cast<int>(order_.size()); }

  /// Forward elimination: maps the prescribed values in all the cluster's rows to those in the retained rows.
  Matrix reduce(const Matrix& given, SolveState& state) const;
  /// Back substitution: maps the solution in the retained rows to the solution in all of the cluster's rows.
  Matrix expand(const ConstMatrixView& found, SolveState& state) const;

 private:
  Matrix transformed(const std::array<std::vector<int>, 2>& rows, const std::array<Skeleton, 2>& skeletons,
                     const Matrix& block);

  std::vector<int> order_;               ///< the cluster's rows: retained (s), eliminated (r), other prescribed (p)
  std::array<int, 2> ranks_{};           ///< the numbers of retained rows with unknown x, and with prescribed x
  std::array<Matrix, 2> interpolation_;  ///< removed columns in terms of retained ones, for unknown and for known x
  LuFactorisation factor_;               ///< the LU factors of the diagonal block of the eliminated rows
  Matrix r_from_s_;                      ///< inv(A_rr) A_rs, for the eliminated rows r and the retained rows s
  Matrix p_columns_;                     ///< the transformed block's columns of the removed, prescribed variables
};

}  // namespace sgbem
