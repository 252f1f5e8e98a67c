#pragma once

#include <map>
#include <string>
#include <vector>

#include "solver/post/checks/findings.h"
#include "solver/post/results/solution_history.h"

namespace sgbem {

/// Tests the deformed curves of a finished run for penetration, for force across a gap, for contacts that should have
/// moved, and for rotation that is no longer small.
class ValidityReport {
 public:
  ValidityReport(const SolutionHistory& solution, const ValidityCheck& validity_check);

  /// One for each fault that puts the answer off by more than about 2%, with the place, the time and the remedy.
  std::vector<std::string> warnings() const;

  /// The worst of the faults that large sliding would mend, as a multiple of what is allowed. It is 0 if there is none.
  double excess_of_motion() const;

  /// The places where the sides of a pair cross between the nodes.
  const std::vector<Finding>& missed_contacts() const { return missed_; }

  /// Of a pair, a load or a support.
  double largest_force() const { return validity_check_.scales.force; }

 private:
  using Subject = std::pair<Finding::Kind, std::array<int, 2>>;

  struct Fault {
    Finding worst;
    int worst_step;
    int last_good;  ///< a step before it began, or -1
    int first_bad;
  };

  static Subject subject_of(const Finding& finding) { return {finding.kind, finding.subject}; }
  std::vector<Finding> findings_in(int step) const;
  int first_bad_step(Fault fault) const;
  std::string message(const Fault& fault) const;

  const SolutionHistory& solution_;
  const Model& model_;
  const ValidityCheck& validity_check_;
  std::map<Subject, Fault> faults_;
  std::vector<Finding> missed_;
};

}  // namespace sgbem
