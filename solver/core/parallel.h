#pragma once

#include <functional>

namespace sgbem {

/// Calls `work` for each number from `first` up to `end`, on all threads if that `pays`. BLAS then uses one thread in
/// each. What a call throws is thrown again here.
void in_parallel(int first, int end, const std::function<void(int)>& work, bool pays = true);

}  // namespace sgbem
