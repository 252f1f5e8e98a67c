#pragma once

#include <functional>
#include <future>

namespace sgbem {

/// Calls `work(k)` for first <= k < end. If `worth_threading`, the calls run in parallel, each with single-threaded
/// BLAS. An exception from any call is rethrown on the calling thread.
void parallel_for(int first, int end, const std::function<void(int)>& work, bool worth_threading = true);

/// Calls `work(k)` in parallel for 0 <= k < size, in chunks of `batch` calls. For calls too short to schedule singly.
void parallel_for_batched(int size, int batch, const std::function<void(int)>& work);

/// Traverses a binary tree top-down in parallel. `work(node)` returns c for the children c and c + 1, or -1 at a leaf.
void parallel_tree_descent(int root, const std::function<int(int)>& work);

/// Whether the process may use more than one thread.
bool has_spare_thread();

/// Runs `work` on one new thread, while BLAS is single-threaded everywhere. The future's destructor waits for it.
std::future<void> in_background(std::function<void()> work);

}  // namespace sgbem
