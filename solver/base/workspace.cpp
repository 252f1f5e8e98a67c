#include "solver/base/workspace.h"

#include <new>

#include "solver/base/platform/system.h"

namespace sgbem {
namespace {

constexpr size_t huge_page = size_t{1} << 21U;  ///< bytes in a transparent huge page
constexpr size_t cache_line = 64;               ///< bytes in a cache line
/// Each thread caches one memory block for successive workspaces. Up to this size, the block outlives the last of them.
constexpr size_t max_retained_bytes = 8 * huge_page;
thread_local std::shared_ptr<double> cached_block;
thread_local size_t cached_bytes = 0;

/// Asks the kernel to use huge pages for the aligned huge pages that lie entirely within the block.
void advise_huge_pages(void* start, size_t bytes) {
  if (std::align(huge_page, huge_page, start, bytes) != nullptr)
    request_huge_pages(start, bytes / huge_page * huge_page);
}

std::shared_ptr<double> allocate(size_t needed) {
  const size_t alignment = needed > huge_page ? huge_page : cache_line;
  const size_t bytes = (needed / alignment + 1) * alignment;
  const std::align_val_t aligned{alignment};
  std::shared_ptr<double> data(static_cast<double*>(operator new(bytes, aligned)),
                               [aligned](double* block) { operator delete(block, aligned); });
  advise_huge_pages(data.get(), bytes);
  return data;
}

}  // namespace

Workspace::Workspace(int matrices, Eigen::Index order) : order_(order) {
  const size_t needed = sizeof(double) * matrices * order * order;
  if (cached_block.use_count() > 1) {
    data_ = allocate(needed);
    return;
  }
  if (!cached_block || cached_bytes < needed) {
    cached_block.reset();
    cached_bytes = std::max(needed, max_retained_bytes);
    cached_block = allocate(cached_bytes);
  }
  data_ = cached_block;
}

Workspace::Series::~Series() {
  if (cached_bytes > max_retained_bytes) cached_block.reset();
}

Matrix large_matrix(Eigen::Index rows, Eigen::Index columns) {
  Matrix matrix(rows, columns);
  advise_huge_pages(matrix.data(), sizeof(double) * matrix.size());
  return matrix;
}

AlignedView aligned_view(Matrix& storage, Eigen::Index rows, Eigen::Index columns) {
  constexpr Eigen::Index line = cache_line / sizeof(double);  // doubles in a cache line
  const Eigen::Index stride = (rows + line - 1) / line * line;
  if (storage.size() < stride * columns + line) storage = large_matrix(stride * columns + line, 1);
  void* start = storage.data();
  size_t bytes = sizeof(double) * storage.size();
  return {static_cast<double*>(std::align(cache_line, 0, start, bytes)), rows, columns, Eigen::OuterStride<>(stride)};
}

}  // namespace sgbem
