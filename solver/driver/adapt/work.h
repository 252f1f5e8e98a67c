#pragma once

#include "solver/driver/run.h"
#include "solver/model/meshing/plan.h"

// The work of a run, as a fraction of the most that the adaptive loop spends on one. It counts operations and not
// seconds, so that the results are the same on every machine.
namespace sgbem {

/// Returns the work of factoring the bodies and the contact problem on a mesh.
double factoring_work(const Geometry& geometry, const Model& model, const std::vector<CurveInterval>& elements);

/// Returns the work that a run's steps have taken.
double stepping_work(const Run& run);

}  // namespace sgbem
