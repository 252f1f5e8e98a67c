#pragma once

#include <memory>

#include "solver/base/dense.h"

namespace sgbem {

/// One block of memory for several matrices, on huge pages where the system has them. Touching fresh memory in small
/// pages can cost more than the arithmetic that fills it.
class Workspace {
 public:
  /// Workspaces that follow each other share their memory. A large block is given back when their series ends.
  struct Series {
    Series() = default;
    Series(const Series&) = delete;
    Series& operator=(const Series&) = delete;
    ~Series();
  };

  /// Room for `matrices` square matrices of this order. Their entries are undefined.
  Workspace(int matrices, Eigen::Index order);

  Eigen::Map<Matrix> operator[](int index) const { return {numbers_.get() + index * order_ * order_, order_, order_}; }

 private:
  std::shared_ptr<double> numbers_;
  Eigen::Index order_;
};

/// A matrix with undefined entries, on huge pages if it is large.
Matrix large_matrix(Eigen::Index rows, Eigen::Index columns);

using AlignedView = Eigen::Map<Matrix, 0, Eigen::OuterStride<>>;

/// A matrix with undefined entries, whose columns each start on a cache line. Vector instructions run up to twice as
/// fast on those. It lies in `room`, which grows if it must.
AlignedView aligned_in(Matrix& room, Eigen::Index rows, Eigen::Index columns);

}  // namespace sgbem
