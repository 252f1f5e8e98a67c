#pragma once

#include "solver/base/blas.h"
#include "solver/bem/structure/structure.h"

namespace sgbem {

/// Returns the BLAS thread guard for work on matrices of this order. If any body is compressed, BLAS gets one thread:
/// the compressed solver is itself parallel, and idle BLAS threads would compete with it for the cores.
BlasThreads blas_threads_for(const Structure& structure, Eigen::Index order);

}  // namespace sgbem
