#pragma once

#include "solver/base/stress.h"
#include "solver/post/results/solution_history.h"

namespace sgbem {

/// Returns the stress at each node in its body's axes, from one column of the fields and of their surface stresses.
std::vector<Stress> boundary_tensors(const SolutionHistory& solution, const StepFields& fields,
                                     const SurfaceStresses& stresses, int column);

/// All that determines the stress in the bodies in one step.
struct StepStress {
  StepStress(const SolutionHistory& solution, const StepFields& fields, const SurfaceStresses& stresses, int column)
      : boundary(boundary_tensors(solution, fields, stresses, column)),
        displacement(fields.displacement.col(column)),
        intensities(fields.intensities.col(column)) {}

  std::vector<Stress> boundary;
  Vector displacement;  ///< the fictitious one
  Vector intensities;   ///< of the body loads
};

}  // namespace sgbem
