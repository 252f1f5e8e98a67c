#pragma once

#include <map>
#include "solver/post/checks/critical_steps.h"
#include "solver/post/checks/snapshot.h"

namespace sgbem {

/// Tests the steps of small sliding for what linear theory gets wrong.
class SmallSlidingCheck final : public ValidityCheck {
 public:
  SmallSlidingCheck(const SmallSlidingHistory& record, const CriticalSteps& watch);

  std::vector<Finding> findings_in(int step) const override;

 private:
  void set_scales(const std::vector<LinearSnapshot>& snapshots, const CriticalSteps& watch);
  std::vector<Finding> examine(const LinearSnapshot& snapshot) const;

  const SmallSlidingHistory& record_;
  SecondOrder second_order_;
  std::map<int, std::vector<Finding>> known_;  ///< by step
};

}  // namespace sgbem
