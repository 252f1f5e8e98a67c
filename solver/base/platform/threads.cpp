#include "solver/base/platform/threads.h"

#ifdef _OPENMP
#include <omp.h>
#endif

#include <algorithm>
#include <cmath>
#include <cstdlib>
#include <limits>

#include "solver/base/platform/cgroups.h"
#include "solver/base/platform/system.h"

namespace sgbem {

#ifdef _OPENMP
int thread_count() { return omp_get_max_threads(); }
void set_thread_count(int threads) { omp_set_num_threads(threads); }
int thread_index() { return omp_get_thread_num(); }
#else
int thread_count() { return 1; }
void set_thread_count(int /*threads*/) {}
int thread_index() { return 0; }
#endif

int thread_quota() {
  static const double cores = std::getenv("OMP_NUM_THREADS") != nullptr ? HUGE_VAL : std::ceil(cgroup_cores());
  return static_cast<int>(std::clamp<double>(cores, 1, std::numeric_limits<int>::max()));
}

UsableThreads::UsableThreads() { set_thread_count(is_forked() ? 1 : std::min(saved_, thread_quota())); }

}  // namespace sgbem
