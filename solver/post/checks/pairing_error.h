#pragma once

#include "solver/post/checks/flat_slopes.h"

namespace sgbem {

/// What the displacements of a step change in its contacts, and small sliding neglects.
struct DeformedContacts {
  Shifts shifts;
  Vector slips;       ///< by contact node, which keeps its partner if that is nearer to its slip than the shift is
  Vector correction;  ///< the nodal displacements of second order, which are added to the gaps
  std::optional<FlatSlopes> slopes;
};

/// Returns the value that small sliding's error in the frictional dissipation is relative to.
double dissipation_scale(const SolutionHistory& solution, const ReferenceScales& scales);

/// Measures the error of small sliding in one step. The step is solved twice more: with the run's own pairing, and with
/// the edges paired as `deformed`. Returns the largest change of a force, moment, displacement or rotation, relative to
/// the largest of its kind. With a tolerance, the frictional work and the mean pressures count too. The error is 1 if
/// the step then has no solution.
double pairing_error(const SmallSlidingHistory& solution, int step, const DeformedContacts& deformed,
                     const ReferenceScales& scales);

}  // namespace sgbem
