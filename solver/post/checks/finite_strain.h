#pragma once

#include "solver/post/results/solution_history.h"

namespace sgbem {

/// A body whose strain is too large for linear elasticity.
struct LargeStrain {
  int body = 0;
  double strain = 0;  ///< the largest principal strain, averaged over the body with the strain energy as its weight
  int worst_step = 0;
  int first_step = 0;  ///< the step from which the strain exceeds the limit
};

/// Returns the bodies whose strain exceeds `limit` in one of `steps`. The relative error of linear elasticity is about
/// that strain. The strain around an indenting corner is left out, since it is large under any load.
std::vector<LargeStrain> find_large_strains(const SolutionHistory& solution, const std::vector<int>& steps,
                                            double limit);

}  // namespace sgbem
