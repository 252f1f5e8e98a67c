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

}  // namespace sgbem
