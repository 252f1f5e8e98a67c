#pragma once

#include <memory>

#include "solver/base/dense.h"

namespace sgbem {

/// One block of memory for several square matrices, on huge pages where available. The page faults of fresh memory in
/// small pages can cost more than the arithmetic that fills the matrices.
class Workspace {
 public:
  /// Scope guard around successive workspaces, which reuse one cached block. Its destructor frees that block if large.
  struct Series {
    Series() = default;
    Series(const Series&) = delete;
    Series& operator=(const Series&) = delete;
    ~Series();
  };

  /// Allocates `matrices` uninitialised square matrices of the given order.
  Workspace(int matrices, Eigen::Index order);

  Eigen::Map<Matrix> operator[](int index) const { return {data_.get() + index * order_ * order_, order_, order_}; }

 private:
  std::shared_ptr<double> data_;
  Eigen::Index order_;
};

/// Returns an uninitialised matrix, on huge pages if it is large enough.
Matrix large_matrix(Eigen::Index rows, Eigen::Index columns);

using AlignedView = Eigen::Map<Matrix, 0, Eigen::OuterStride<>>;

/// Returns an uninitialised matrix view into `storage`, which grows if necessary. Each column is aligned to a cache
/// line, which makes SIMD instructions up to twice as fast.
AlignedView aligned_view(Matrix& storage, Eigen::Index rows, Eigen::Index columns);

}  // namespace sgbem
