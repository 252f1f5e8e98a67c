#pragma once

#include <memory>

#include "solver/driver/run.h"
#include "solver/model/meshing/plan.h"

namespace sgbem {

/// The final run of a solve, with its error estimate.
struct AcceptedRun {
  std::unique_ptr<Run> run;
  double error = 0;
  int cycles = 1;
  std::string accuracy_warning;  ///< empty if the error is acceptable
  std::string stop_reason;       ///< the message if the user stopped the adaptive cycles, or empty
};

/// The last mesh that met a tolerance. The next model with the same geometry starts from it, and may reuse its factors.
struct CachedMesh {
  size_t key = 0;  ///< a hash of the geometry and settings that the mesh was made for
  std::vector<CurveInterval> elements;
};

/// Called before each adaptive cycle, with the cycle's number (from 1) and its number of elements.
using CycleObserver = std::function<void(int cycle, int elements)>;

/// Repeats meshing, solving and error estimation until the error is within the model's tolerance.
AcceptedRun solve_to_tolerance(Model model, BodyCache& cache, CachedMesh& kept, const ProgressCallback& report,
                               const CycleObserver& observe);

/// Whether the solution is path-dependent (friction, viscosity, wear or damage), so that the step size matters.
bool depends_on_path(const Model& model);

/// Returns the run's timeline with each step divided into `parts`, except where the solution is linear in time.
Timeline finer_steps(const Run& run, int parts);

/// Returns the maximum relative difference between the histories of two runs on one mesh, at the output times.
/// `singular` flags the pairs whose peak pressure is unbounded, and is therefore not compared.
double history_change(const Run& coarse, const Run& fine, const std::vector<bool>& singular);

}  // namespace sgbem
