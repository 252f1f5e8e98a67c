#pragma once

#include <map>
#include "solver/checks/snapshot.h"
#include "solver/checks/telling_steps.h"

namespace sgbem {

/// Tests the steps of small sliding for what linear theory gets wrong.
class LinearExaminer final : public Examiner {
 public:
  LinearExaminer(const Record& record, const TellingSteps& watch);

  std::vector<Finding> findings_in(int step) const override;

 private:
  void set_scales(const std::vector<LinearSnapshot>& snapshots, const TellingSteps& watch);
  std::vector<Finding> examine(const LinearSnapshot& snapshot) const;

  const Record& record_;
  SecondOrder second_order_;
  std::map<int, std::vector<Finding>> known_;  ///< by step
};

}  // namespace sgbem
