#include "solver/base/workspace.h"

#include <sys/mman.h>

#include <cstdlib>

namespace sgbem {
namespace {

constexpr size_t huge_page = size_t{1} << 21U;
constexpr size_t cache_line = 64;

/// One block is lent to workspaces in turn, instead of going back to the system each time. Up to this size it outlasts
/// their series.
constexpr size_t kept_bytes = 8 * huge_page;
thread_local std::shared_ptr<double> spare;
thread_local size_t spare_bytes = 0;

/// Asks for huge pages on the whole ones within a block.
void advise(void* start, size_t bytes) {
#ifdef MADV_HUGEPAGE
  if (std::align(huge_page, huge_page, start, bytes) != nullptr)
    madvise(start, bytes / huge_page * huge_page, MADV_HUGEPAGE);
#endif
}

std::shared_ptr<double> allocate(size_t needed) {
  const size_t alignment = needed > huge_page ? huge_page : cache_line;
  const size_t bytes = (needed / alignment + 1) * alignment;
  std::shared_ptr<double> numbers(static_cast<double*>(std::aligned_alloc(alignment, bytes)), std::free);
  if (!numbers) throw std::bad_alloc();
  advise(numbers.get(), bytes);
  return numbers;
}

}  // namespace

Workspace::Workspace(int matrices, Eigen::Index order) : order_(order) {
  const size_t needed = sizeof(double) * matrices * order * order;
  if (spare.use_count() > 1) {
    numbers_ = allocate(needed);
    return;
  }
  if (!spare || spare_bytes < needed) {
    spare.reset();
    spare_bytes = std::max(needed, kept_bytes);
    spare = allocate(spare_bytes);
  }
  numbers_ = spare;
}

Workspace::Series::~Series() {
  if (spare_bytes > kept_bytes) spare.reset();
}

Matrix large_matrix(Eigen::Index rows, Eigen::Index columns) {
  Matrix matrix(rows, columns);
  advise(matrix.data(), sizeof(double) * matrix.size());
  return matrix;
}

AlignedView aligned_in(Matrix& room, Eigen::Index rows, Eigen::Index columns) {
  constexpr Eigen::Index line = cache_line / sizeof(double);
  const Eigen::Index stride = (rows + line - 1) / line * line;
  if (room.size() < stride * columns + line) room = large_matrix(stride * columns + line, 1);
  void* start = room.data();
  size_t bytes = sizeof(double) * room.size();
  return {static_cast<double*>(std::align(cache_line, 0, start, bytes)), rows, columns, Eigen::OuterStride<>(stride)};
}

}  // namespace sgbem
