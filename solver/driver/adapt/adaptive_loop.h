#pragma once

#include <map>
#include <memory>

#include "solver/driver/run.h"
#include "solver/model/meshing/plan.h"

namespace sgbem {

/// The final run of a solve, with its error.
struct AcceptedRun {
  std::shared_ptr<const Run> run;
  double error = 0;                      ///< the worst relative error that the tolerance covers
  std::map<std::string, double> errors;  ///< the relative error of each history column and stress peak, by name
  std::map<int, double> exempt_cusps;    ///< by node: the relative error of a cusp that is exempt from the tolerance
  int cycles = 1;
  std::string cause;             ///< the quantity with the largest error, and its place
  std::string accuracy_warning;  ///< empty if the error is acceptable
  std::string stop_reason;       ///< the message if the adaptive cycles were stopped, or empty
};

/// What one solve leaves for the next. A model with the same geometry starts from the last mesh that met a tolerance,
/// and reuses the factors of that mesh and of its coarser partner.
struct SolveCache {
  BodyCache bodies;
  BodyCache partner_bodies;
  size_t key = 0;  ///< a hash of the geometry and settings that the meshes were made for
  std::vector<CurveInterval> elements;
  std::vector<CurveInterval> partner_elements;
};

/// Called before each adaptive cycle, with the cycle's number (from 1), its number of elements, and the error so far,
/// which is infinite at first.
using CycleObserver = std::function<void(int cycle, int elements, double error)>;

/// Refines the mesh and the steps until the measured error is within the model's tolerance, and returns the best run.
AcceptedRun solve_to_tolerance(Model model, SolveCache& cache, const ProgressCallback& report,
                               const CycleObserver& observe);

}  // namespace sgbem
