#include "solver/core/parallel.h"

#include <exception>

#include "solver/core/blas.h"

namespace sgbem {

void in_parallel(int first, int end, const std::function<void(int)>& work, bool pays) {
  if (!pays || end - first < 2) {
    for (int k = first; k < end; ++k) work(k);
    return;
  }
  const BlasThreads one_each(0);
  std::exception_ptr failure;
#pragma omp parallel for schedule(dynamic)
  for (int k = first; k < end; ++k) {
    try {
      work(k);
    } catch (...) {
#pragma omp critical
      failure = std::current_exception();
    }
  }
  if (failure) std::rethrow_exception(failure);
}

}  // namespace sgbem
