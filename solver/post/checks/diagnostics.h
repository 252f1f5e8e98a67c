#pragma once

#include <string>
#include <vector>
#include "solver/post/results/solution_history.h"

namespace sgbem {

/// A viscous contact that travels over few nodes dissipates more than the work that drives it. This is the fraction
/// that the work does not cover, or 0 if it is small or does not matter.
double uncovered_viscous_loss(const SolutionHistory& solution);

/// Signs that the mesh or the tags do not suit the contact. Each kind is reported once for each pair.
std::vector<std::string> diagnose_contacts(const SolutionHistory& solution);

/// Watches the steps for those that could not be taken as they were asked for. Each kind is reported once.
class StepDiagnostics {
 public:
  void watch(const StepState& now, bool too_coarse);
  /// For a run that MPRGP has no part in.
  void leave_mprgp(const std::string& feature);

  std::vector<std::string> warnings() const;

 private:
  std::string scheme_warning_, solver_warning_, step_warning_;
};

}  // namespace sgbem
