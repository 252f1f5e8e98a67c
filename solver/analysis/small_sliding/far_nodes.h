#pragma once

#include <optional>

#include "solver/analysis/small_sliding/small_sliding_state.h"
#include "solver/analysis/small_sliding/working_set.h"

namespace sgbem {

/// Watches the contact nodes that a selection leaves out.
///
/// Their gaps take a solve of the bodies. But they are linear in the state, so each of its numbers changes them by
/// something between its least and its largest *influence*. While all changes since the last solve cannot close a gap,
/// none is needed.
class FarNodes {
 public:
  FarNodes(const WorkingSet& all, const WorkingSet& near);

  /// Whether they are all open, and none lies beside a closed node.
  bool stay_away(const SmallSlidingState& now);

  /// Of all nodes, without wear.
  Vector gaps(const SmallSlidingState& now) const;

 private:
  void measure_influences(const Vector& gaps);

  const WorkingSet& all_;
  const WorkingSet& near_;
  std::vector<int> far_;
  std::vector<int> fringe_;  ///< the near nodes beside those
  int solves_ = 0;
  Vector units_;       ///< by far node: the gap in which its changes are measured
  Matrix influences_;  ///< the least and the largest, by the numbers of a state
  Vector last_state_;
  double slack_ = 0;  ///< the least gap in that state
};

}  // namespace sgbem
