#pragma once

#include "solver/analysis/small_sliding/small_sliding_state.h"
#include "solver/analysis/small_sliding/working_set.h"

namespace sgbem {

/// Verifies that the contact nodes left out of the contact problem (those outside the working set) stay open.
///
/// Computing their gaps costs a solve of the bodies. But the gaps are linear in the state vector, so the minimum and
/// maximum sensitivity to each of its components bound their change. The solve is skipped while that bound shows that
/// no gap can have closed since the last solve.
class ExcludedNodes {
 public:
  ExcludedNodes(const WorkingSet& all, const WorkingSet& working_set);
  /// Returns whether all nodes left out of the contact problem are open, and none is adjacent to a closed node.
  bool stay_open(const SmallSlidingState& now);
  /// Returns the gaps of all contact nodes, excluded or not, ignoring wear.
  Vector gaps(const SmallSlidingState& now) const;

 private:
  void compute_sensitivities(const Vector& gaps);

  const WorkingSet& all_;
  const WorkingSet& working_set_;
  std::vector<int> excluded_;
  std::vector<int> border_;  ///< the nodes in the contact problem that are adjacent to one left out
  int solves_ = 0;
  Vector reference_gaps_;        ///< per excluded node: the gap by which its sensitivities are normalised
  Matrix sensitivities_;         ///< per force, rigid motion and load: min and max of d(gap) / reference gap
  Vector last_state_;            ///< the forces, rigid motions and load factors when the gaps were last computed
  double min_relative_gap_ = 0;  ///< the minimum of gap / reference gap at the last solve
};

}  // namespace sgbem
