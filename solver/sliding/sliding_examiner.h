#pragma once

#include "solver/checks/findings.h"
#include "solver/checks/second_order.h"
#include "solver/sliding/moved_model.h"
#include "solver/sliding/sliding_record.h"

namespace sgbem {

/// Tests the steps of large sliding for edges that cross, for bodies that bend too far, and for supports that have
/// turned.
class SlidingExaminer final : public Examiner {
 public:
  /// `moved` is its room to work in.
  SlidingExaminer(const SlidingRecord& record, MovedModel& moved);

  std::vector<Finding> findings_in(int step) const override;

 private:
  void choose_steps();
  void set_scales();
  void check_crossing(int step, const Pose& pose, std::vector<Finding>& findings) const;
  /// Returns the largest error.
  double check_bending(int step, const Pose& pose, std::vector<Finding>& findings) const;

  const SlidingRecord& record_;
  const Mechanism& mechanism_;
  const Mesh& mesh_;
  MovedModel& moved_;
  SecondOrder second_order_;
  Smoother smoother_;
  std::vector<int> milestones_;  ///< steps that are about a stride apart
};

}  // namespace sgbem
