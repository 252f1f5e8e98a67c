#pragma once

#include "solver/driver/analysis.h"

namespace sgbem {

/// Pairs the edges anew at every step. Throws if the model does not fit, or if not even the first step can be solved.
std::unique_ptr<Analysis> take_sliding_steps(const Structure& structure, const Timeline& timeline, BodyCache& cache,
                                             const Reporter& report);

}  // namespace sgbem
