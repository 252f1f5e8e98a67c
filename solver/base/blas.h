#pragma once

#include <cstddef>

namespace sgbem {

/// While it lives, BLAS uses one thread if matrices of this order are too small to gain from more.
///
/// OpenBLAS has one thread count for the whole process. So the guards of all threads are counted, and the count that
/// the first one found comes back when the last one ends.
class BlasThreads {
 public:
  explicit BlasThreads(std::ptrdiff_t order);
  ~BlasThreads();
  BlasThreads(const BlasThreads&) = delete;
  BlasThreads& operator=(const BlasThreads&) = delete;

  /// Whether work on matrices of this order is worth dividing among threads.
  static bool pays(std::ptrdiff_t order) { return order >= 600; }

 private:
  bool limits_;
};

}  // namespace sgbem
