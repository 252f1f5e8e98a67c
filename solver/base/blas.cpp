#include "solver/base/blas.h"

#include <cblas.h>

#include <mutex>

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

namespace sgbem {
namespace {

std::mutex guards_mutex;
int active_guards = 0;
int saved_thread_count = 1;

}  // namespace

BlasThreads::BlasThreads(std::ptrdiff_t order) : is_limiting_(!worth_threading(order)) {
  if (!is_limiting_) return;
  const std::lock_guard lock(guards_mutex);
  if (active_guards++ > 0) return;
  saved_thread_count = openblas_get_num_threads();
  if (saved_thread_count != 1) openblas_set_num_threads(1);
}

BlasThreads::~BlasThreads() {
  if (!is_limiting_) return;
  const std::lock_guard lock(guards_mutex);
  if (--active_guards == 0 && saved_thread_count != 1) openblas_set_num_threads(saved_thread_count);
}

}  // namespace sgbem
