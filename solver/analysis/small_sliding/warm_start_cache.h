#pragma once

#include "solver/analysis/small_sliding/small_sliding_state.h"
#include "solver/contact/laws/interface_solver.h"

namespace sgbem {

/// Caches step solutions by load amplitudes. Under cyclic loads, the same step one cycle earlier is a good first guess.
class WarmStartCache {
 public:
  struct Step : InterfaceSolver::WarmStart {
    Vector before;  ///< the load amplitudes at the start of the step
    Vector after;   ///< the load amplitudes at its end
  };

  /// Returns the latest step with the same start and end amplitudes, or null.
  const Step* find(const Eigen::Ref<const Vector>& before, const Vector& after);
  /// Stores a step's solution, replacing any cached step with the same amplitudes.
  void store(const Eigen::Ref<const Vector>& before, const Vector& after, const SmallSlidingState& now);

 private:
  std::vector<Step> steps_;
  int last_ = 0;  ///< the index at which the next search starts, since steps recur in the same order
};

}  // namespace sgbem
