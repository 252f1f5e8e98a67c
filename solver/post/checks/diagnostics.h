#pragma once

#include <string>
#include <vector>
#include "solver/post/results/solution_history.h"

namespace sgbem {

/// Returns the fraction of the viscous dissipation that exceeds the work supplied, or 0 if that is negligible. The
/// excess arises when a travelling viscous contact has too few nodes.
double excess_viscous_dissipation(const SolutionHistory& solution);

/// Returns warnings that the mesh or the tags do not suit the contact, at most one of each kind per pair.
std::vector<std::string> diagnose_contacts(const SolutionHistory& solution);

/// Collects warnings about steps that could not use the requested scheme, solver or tolerance, one of each kind.
class StepDiagnostics {
 public:
  void observe(const StepState& now, bool too_coarse);
  /// Records that MPRGP was requested but cannot be used at all, because it does not support `feature`.
  void report_unsupported_by_mprgp(const std::string& feature);

  std::vector<std::string> warnings() const;

 private:
  std::string scheme_warning_, solver_warning_, step_warning_;
};

}  // namespace sgbem
