#include "solver/base/blas.h"

#include <cblas.h>

#include <algorithm>
#include <mutex>

#include "solver/base/platform/threads.h"

/// Replaces BLAS's dgemv in Eigen's matrix-vector products; see CMakeLists.txt. Eigen also passes empty matrices, as in
/// a model without contact, for which BLAS would print an error. This wrapper skips them, so no caller has to check.
extern "C" int sgbem_guarded_dgemv(const char* transpose, const int* m, const int* n, const double* alpha,
                                   const double* a, const int* lda, const double* x, const int* incx,
                                   const double* beta, double* y, const int* incy) {
  if (*m > 0 && *n > 0) {
    cblas_dgemv(CblasColMajor, *transpose == 'N' ? CblasNoTrans : CblasTrans, *m, *n, *alpha, a, *lda, x, *incx, *beta,
                y, *incy);
  }
  return 0;
}

/// The only routine of Fortran's run-time library that LAPACK calls. With it, a static OpenBLAS needs no such library.
// NOLINTNEXTLINE(readability-identifier-naming, bugprone-reserved-identifier)
extern "C" void _gfortran_concat_string(size_t size, char* joined, size_t size_a, const char* a, size_t size_b,
                                        const char* b) {
  for (size_t k = 0; k < size; ++k) joined[k] = k < size_a ? a[k] : (k < size_a + size_b ? b[k - size_a] : ' ');
}

namespace sgbem {
namespace {

std::mutex guards_mutex;
int active_guards = 0;
int saved_thread_count = 1;

/// An OpenBLAS that was built with OpenMP sets OpenMP's thread count too, which the solver's own loops must keep.
void set_blas_threads(int threads) {
  if (threads == openblas_get_num_threads()) return;
  const int own = thread_count();
  openblas_set_num_threads(threads);
  set_thread_count(own);
}

}  // namespace

BlasThreads::BlasThreads(std::ptrdiff_t order) : is_limiting_(!worth_threading(order)) {
  [[maybe_unused]] static const bool is_within_quota = [] {
    set_blas_threads(std::min(openblas_get_num_threads(), thread_quota()));
    return true;
  }();
  if (!is_limiting_) return;
  const std::lock_guard lock(guards_mutex);
  if (active_guards++ > 0) return;
  saved_thread_count = openblas_get_num_threads();
  set_blas_threads(1);
}

BlasThreads::~BlasThreads() {
  if (!is_limiting_) return;
  const std::lock_guard lock(guards_mutex);
  if (--active_guards == 0) set_blas_threads(saved_thread_count);
}

}  // namespace sgbem
