#pragma once

#include "solver/analysis/large_sliding/deformed_model.h"
#include "solver/post/checks/findings.h"
#include "solver/post/checks/second_order.h"
#include "solver/post/results/large_sliding_history.h"

namespace sgbem {

/// Tests the steps of large sliding for edges that cross, for bodies that bend too far, and for supports that have
/// turned.
class LargeSlidingCheck final : public ValidityCheck {
 public:
  /// `moved` is its room to work in.
  LargeSlidingCheck(const LargeSlidingHistory& record, DeformedModel& moved);

  std::vector<Finding> findings_in(int step) const override;

 private:
  void choose_steps();
  void set_scales();
  void check_crossing(int step, const Pose& pose, std::vector<Finding>& findings) const;
  /// Returns the largest error.
  double check_bending(int step, const Pose& pose, std::vector<Finding>& findings) const;

  const LargeSlidingHistory& record_;
  const MultibodySystem& system_;
  const Mesh& mesh_;
  DeformedModel& moved_;
  SecondOrder second_order_;
  Smoother smoother_;
  std::vector<int> milestones_;  ///< steps that are about a stride apart
};

}  // namespace sgbem
