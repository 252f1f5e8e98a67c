#pragma once

#include "solver/driver/run.h"

namespace sgbem {

/// Whether the solution is path-dependent (friction, viscosity, wear or damage), so that the step size matters.
bool depends_on_path(const Model& model);

/// Returns the run's timeline with each step divided into `parts`, except where the solution is linear in time.
Timeline finer_steps(const Run& run, int parts);

/// Returns the maximum relative difference between the histories of two runs on one mesh, at the output times.
/// `singular` flags the pairs whose peak pressure is unbounded, and is therefore not compared.
double history_change(const Run& coarse, const Run& fine, const std::vector<bool>& singular);

}  // namespace sgbem
