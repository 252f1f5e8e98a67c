#pragma once

#include <map>
#include "solver/post/checks/critical_steps.h"
#include "solver/post/checks/snapshot.h"

namespace sgbem {

/// Checks the steps of small sliding for errors due to geometric linearity.
class SmallSlidingCheck final : public ValidityCheck {
 public:
  /// `shifts` are those at which the run was paired.
  SmallSlidingCheck(const SmallSlidingHistory& solution, const CriticalSteps& critical, Shifts shifts);

  std::vector<Finding> findings_in(int step) const override;

 private:
  void set_scales(const std::vector<LinearSnapshot>& snapshots, const CriticalSteps& critical);
  std::vector<Finding> examine(int step, const LinearSnapshot& snapshot) const;

  const SmallSlidingHistory& solution_;
  Shifts shifts_;
  SecondOrder second_order_;
  std::map<int, std::vector<Finding>> cached_findings_;  ///< the findings of the steps that were checked in advance
};

}  // namespace sgbem
