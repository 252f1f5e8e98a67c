#include "solver/base/blas.h"

#include <cblas.h>

#include <mutex>

/// Eigen's matrix-vector products come here; see CMakeLists.txt. Eigen hands BLAS even an empty matrix, as in a model
/// without contact, and BLAS would print a complaint. With this guard no caller needs to check for one.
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
int living_guards = 0;
int threads_before = 1;

}  // namespace

BlasThreads::BlasThreads(std::ptrdiff_t order) : limits_(!pays(order)) {
  if (!limits_) return;
  const std::lock_guard lock(guards_mutex);
  if (living_guards++ > 0) return;
  threads_before = openblas_get_num_threads();
  if (threads_before != 1) openblas_set_num_threads(1);
}

BlasThreads::~BlasThreads() {
  if (!limits_) return;
  const std::lock_guard lock(guards_mutex);
  if (--living_guards == 0 && threads_before != 1) openblas_set_num_threads(threads_before);
}

}  // namespace sgbem
