#pragma once

#include "solver/post/checks/findings.h"
#include "solver/post/results/small_sliding_history.h"

namespace sgbem {

/// Measures the error of small sliding in one step. The step is solved twice more: with the run's own pairing, and with
/// the edges paired at `shifts` and the nodal displacements `correction` added to the gaps. Returns the largest change
/// of a force, moment, displacement or rotation, relative to the largest of its kind. Peaks and lengths are not
/// compared: the mesh is graded toward the old place of a zone, so they would show its error at the new one. It is 1 if
/// the step then has no solution. A contact node keeps its partner if that is nearer to its own slip, given in `slips`.
double pairing_error(const SmallSlidingHistory& solution, int step, const Shifts& shifts, const Vector& slips,
                     const Vector& correction, const ReferenceScales& scales);

}  // namespace sgbem
