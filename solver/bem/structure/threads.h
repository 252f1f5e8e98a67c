#pragma once

#include "solver/base/blas.h"
#include "solver/bem/structure/structure.h"

namespace sgbem {

/// The guard for work on a structure with matrices of this order. A compressed body divides its work among the threads
/// itself, and those of BLAS would only take the cores from them while they wait.
BlasThreads threads_for(const Structure& structure, Eigen::Index order);

}  // namespace sgbem
