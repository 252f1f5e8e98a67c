#pragma once

#include <cstddef>

namespace sgbem {

/// Scope guard that limits BLAS to one thread if matrices of the given order are too small to gain from more.
///
/// OpenBLAS has one thread count for the whole process. The guards of all threads are therefore reference-counted: the
/// first one saves the thread count, and the last one to be destroyed restores it.
class BlasThreads {
 public:
  explicit BlasThreads(std::ptrdiff_t order);
  ~BlasThreads();
  BlasThreads(const BlasThreads&) = delete;
  BlasThreads& operator=(const BlasThreads&) = delete;

  /// Returns whether matrices of this order are large enough for multithreading to be faster.
  static bool worth_threading(std::ptrdiff_t order) { return order >= 600; }

 private:
  bool is_limiting_;
};

}  // namespace sgbem
