#pragma once

#include <array>

#include "solver/base/hierarchy/skeleton.h"

namespace sgbem {

/// Reduces one cluster of a symmetric system b = A x to its skeleton. Each row is *unknown*, with b given and x sought,
/// or *known*, the other way round.
///
/// Outside the cluster, the columns d of its other rows are combinations of the skeleton's columns s, A_od = A_os T. So
/// with x_s + T x_d for x_s, and b_d - T' b_s for b_d, the rows d have nothing more to do with the outside. The unknown
/// ones among them, r, are then eliminated as by Gauss. The known ones, p, only add a constant. Either kind has a
/// skeleton of its own, so that no row changes its kind.
///
/// A_rr can be singular although A is not: the rigid motion of a whole hole has no far field, and no energy. Such rows
/// stay in the skeleton, until a larger cluster can eliminate them.
class Elimination {
 public:
  /// What a solve keeps of a cluster between its two passes.
  struct Memory {
    Matrix values;    ///< in the order s, r, p
    Matrix constant;  ///< what r and p add to the known rows of s
  };

  /// The first of each pair is for the unknown rows, and the second for the known: which of the cluster's rows those
  /// are, and their skeleton. `block` is the cluster's diagonal block, and becomes the skeleton's. False if singular.
  [[nodiscard]] bool factor(const std::array<std::vector<int>, 2>& rows, std::array<Skeleton, 2> skeletons,
                            Matrix& block);

  /// Among the cluster's rows.
  std::vector<int> skeleton() const { return {order_.begin(), order_.begin() + kept()}; }
  int kept() const { return kept_[0] + kept_[1]; }
  int size() const { return static_cast<int>(order_.size()); }

  /// From what is given in the cluster's rows to what is in the skeleton's.
  Matrix reduce(const Matrix& given, Memory& memory) const;
  /// From what was found in the skeleton's rows to what is in the cluster's.
  Matrix expand(const ConstMatrixView& found, Memory& memory) const;

 private:
  Matrix transformed(const std::array<std::vector<int>, 2>& rows, const std::array<Skeleton, 2>& skeletons,
                     const Matrix& block);

  std::vector<int> order_;
  std::array<int, 2> kept_{};
  std::array<Matrix, 2> combinations_;  ///< T
  LowerUpper factor_;                   ///< of A_rr
  Matrix by_skeleton_;                  ///< inv(A_rr) A_rs
  Matrix by_known_;                     ///< the columns p
};

}  // namespace sgbem
