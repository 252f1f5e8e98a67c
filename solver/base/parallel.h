#pragma once

#include <functional>

namespace sgbem {

/// Calls `work` for each number from `first` up to `end`, on all threads if that `pays`. BLAS then uses one thread in
/// each. What a call throws is thrown again here.
void in_parallel(int first, int end, const std::function<void(int)>& work, bool pays = true);

/// The same from 0 to `size`, for work so brief that a thread takes a batch of it at a time.
void in_batches(int size, int batch, const std::function<void(int)>& work);

/// Likewise for a binary tree, from its `root` down. `work` returns the first of a node's two children, or -1.
void in_parallel_below(int root, const std::function<int(int)>& work);

}  // namespace sgbem
