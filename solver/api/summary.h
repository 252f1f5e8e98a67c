#pragma once

#include "solver/driver/adapt/adaptive_loop.h"
#include "solver/driver/watch_results.h"

namespace sgbem {

/// Returns the text of the property Summary.
std::string summary_of(const AcceptedRun& accepted, const WatchResults& watched, double seconds);

}  // namespace sgbem
