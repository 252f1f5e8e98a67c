#pragma once

#include <memory>

#include "solver/driver/run.h"
#include "solver/model/meshing/plan.h"

namespace sgbem {

/// The run that is kept, with what is known of its accuracy.
struct AcceptedRun {
  std::unique_ptr<Run> run;
  double error = 0;
  int rounds = 1;
  std::string shortfall;  ///< a warning about the error, or empty
  std::string stop;       ///< why the rounds were stopped before their end, or empty
};

/// The last mesh that met a tolerance. The next model of the same shape starts from it, and so may keep its factors.
struct KeptMesh {
  size_t key = 0;
  std::vector<CurveInterval> elements;
};

/// Tells of a round before it starts: its number from 1, and its elements.
using RoundObserver = std::function<void(int round, int elements)>;

/// Meshes the model's curves, solves, and estimates the error, until that is within the model's tolerance.
AcceptedRun solve_to_tolerance(Model model, BodyCache& cache, KeptMesh& kept, const ProgressCallback& report,
                               const RoundObserver& observe);

}  // namespace sgbem
