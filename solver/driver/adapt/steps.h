#pragma once

#include "solver/driver/run.h"

namespace sgbem {

/// Whether anything in the model remembers its path, so that the size of the steps matters.
bool depends_on_path(const Model& model);

/// The run's timeline, with each step divided into so many parts, unless the model went through it in a straight line.
Timeline finer_steps(const Run& run, int parts);

/// The largest difference between two runs on one mesh at the output times, as the tolerance measures it. `singular`
/// tells for each pair whether its pressure has no finite peak.
double history_change(const Run& coarse, const Run& fine, const std::vector<bool>& singular);

}  // namespace sgbem
