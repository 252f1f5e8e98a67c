#pragma once

#include "solver/analysis/large_sliding/deformed_model.h"
#include "solver/post/checks/findings.h"
#include "solver/post/checks/second_order.h"
#include "solver/post/results/large_sliding_history.h"

namespace sgbem {

/// Checks large sliding for interpenetration, excessive bending, and supports that have rotated with their body.
class LargeSlidingCheck final : public ValidityCheck {
 public:
  /// `deformed` is scratch space, and is overwritten.
  LargeSlidingCheck(const LargeSlidingHistory& solution, DeformedModel& deformed);

  std::vector<Finding> findings_in(int step) const override;

 private:
  void choose_steps();
  void set_scales();
  void check_interpenetration(int step, const Pose& pose, std::vector<Finding>& findings) const;
  /// Returns the maximum relative error, over all bodies, of using linear strain in a body that bends.
  double check_bending(int step, const Pose& pose, std::vector<Finding>& findings) const;

  const LargeSlidingHistory& solution_;
  const Mesh& mesh_;
  DeformedModel& deformed_;
  SecondOrder second_order_;
  DisplacementSmoother smoother_;
  std::vector<int> checkpoints_;  ///< steps between which bodies move by about a quarter of the thinner one's thickness
};

}  // namespace sgbem
