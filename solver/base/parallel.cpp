#include "solver/base/parallel.h"

#include <algorithm>
#include <exception>

#include "solver/base/blas.h"
#include "solver/base/platform/threads.h"

namespace sgbem {
namespace {

/// Calls `work` and stores any exception in `failure`, because an exception must not escape an OpenMP region.
template <typename Work>
void capture_exception(std::exception_ptr& failure, const Work& work) {
  try {
    work();
  } catch (...) {
#pragma omp critical
    failure = std::current_exception();
  }
}

void descend(int node, const std::function<int(int)>* work, std::exception_ptr* failure) {
  int child = -1;
  capture_exception(*failure, [&] { child = (*work)(node); });
  if (child < 0) return;
#pragma omp task
  descend(child + 1, work, failure);
  descend(child, work, failure);
}

}  // namespace

void parallel_for(int first, int end, const std::function<void(int)>& work, bool worth_threading) {
  if (!worth_threading || end - first < 2) {
    for (int k = first; k < end; ++k) work(k);
    return;
  }
  const BlasThreads serial_blas(0);
  std::exception_ptr failure;
#pragma omp parallel for schedule(dynamic)
  for (int k = first; k < end; ++k) capture_exception(failure, [&] { work(k); });
  if (failure) std::rethrow_exception(failure);
}

void parallel_for_batched(int size, int batch, const std::function<void(int)>& work) {
  parallel_for(0, (size + batch - 1) / batch, [&](int b) {
    for (int k = b * batch; k < std::min((b + 1) * batch, size); ++k) work(k);
  });
}

void parallel_tree_descent(int root, const std::function<int(int)>& work) {
  const BlasThreads serial_blas(0);
  std::exception_ptr failure;
#pragma omp parallel
#pragma omp single nowait
  descend(root, &work, &failure);
  if (failure) std::rethrow_exception(failure);
}

bool has_spare_thread() { return thread_count() > 1; }

std::future<void> in_background(std::function<void()> work) {
  // The thread count of BLAS must not change while the caller is inside it, so the guard is made here.
  return std::async(std::launch::async, [serial_blas = std::make_shared<BlasThreads>(0), work = std::move(work)] {
    set_thread_count(1);
    work();
  });
}

}  // namespace sgbem
