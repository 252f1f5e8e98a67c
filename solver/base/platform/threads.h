#pragma once

// OpenMP's control of threads. With a compiler that lacks OpenMP, as Apple's does, the solver's loops are serial.
namespace sgbem {

/// The number of threads of a parallel loop that the calling thread starts.
int thread_count();
void set_thread_count(int threads);

/// The number of the calling thread within its parallel loop, from 0.
int thread_index();

/// The most threads that the process's cgroup has processor time for. It has no limit if OMP_NUM_THREADS is set.
int thread_quota();

/// Scope guard for an entry point of the solver, which lowers `thread_count` to `thread_quota`. In a forked process it
/// leaves one thread, since OpenMP would wait forever for those of the parent.
class UsableThreads {
 public:
  UsableThreads();
  ~UsableThreads() { set_thread_count(saved_); }
  UsableThreads(const UsableThreads&) = delete;
  UsableThreads& operator=(const UsableThreads&) = delete;

 private:
  int saved_ = thread_count();
};

}  // namespace sgbem
