#pragma once

#include "solver/analysis/small_sliding/incremental_solver.h"
#include "solver/analysis/small_sliding/warm_start_cache.h"
#include "solver/analysis/small_sliding/working_set.h"

namespace sgbem {

/// Names the feature of the model that the MPRGP solver does not support, or returns an empty string.
std::string unsupported_by_mprgp(const Model& model);

/// Solves single steps of any length on one fixed subset of the contact nodes, the working set.
class WorkingSetStepper final : public IncrementalSolver {
 public:
  WorkingSetStepper(std::shared_ptr<const WorkingSet> working_set, int sudden_increments);
  /// Extends a state from a smaller subset of the contact nodes to this one. The added nodes are open, without history.
  SmallSlidingState extend(const SmallSlidingState& smaller) const;

 private:
  Vector amplitudes_at(double time) const override { return loads_.amplitudes(time); }
  Vector clearance_at(double time) const override { return interface_.clearance.at(time); }
  SmallSlidingState unloaded() const override;
  LawEnergies solve_elastic(const SmallSlidingState& old, const Increment& increment, const Vector& amplitudes,
                            SmallSlidingState& now) override;

  std::shared_ptr<const WorkingSet> working_set_;
  const Interface& interface_ = working_set_->interface;
  const InterfaceLaws& laws_ = working_set_->laws;
  const Loads& loads_ = interface_.structure.loads;
  Vector interference_;  ///< per contact node: its pair's maximum overlap at time 0, or its own if it is bonded
  ContactOperator contact_;
  InterfaceSolver solver_;
  WarmStartCache warm_starts_;
};

}  // namespace sgbem
