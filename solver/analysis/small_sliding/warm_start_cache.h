#pragma once

#include "solver/analysis/small_sliding/small_sliding_state.h"
#include "solver/contact/laws/interface_solver.h"

namespace sgbem {

/// Under cyclic loads, a step ends much as it did a cycle before. This remembers how, by the loads of each step.
class WarmStartCache {
 public:
  struct Step : InterfaceSolver::WarmStart {
    Vector before;  ///< the amplitudes of the loads
    Vector after;
  };

  /// The last step that went between the same amplitudes, if any.
  const Step* find(const Eigen::Ref<const Vector>& before, const Vector& after);

  /// Takes the place of that step.
  void remember(const Eigen::Ref<const Vector>& before, const Vector& after, const SmallSlidingState& now);

 private:
  std::vector<Step> steps_;
  int last_ = 0;  ///< where a search starts, since steps come again in the same order
};

}  // namespace sgbem
