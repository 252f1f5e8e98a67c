#pragma once

#include <map>
#include <string>
#include <vector>

#include "solver/post/checks/findings.h"
#include "solver/post/results/solution_history.h"

namespace sgbem {

/// Summarises a finished run's validity check: penetration, force across a gap, outdated pairing, and large rotation.
class ValidityReport {
 public:
  ValidityReport(const SolutionHistory& solution, const ValidityCheck& validity_check);

  /// Returns a warning, with position, time and remedy, for each violation that causes more than its allowed error.
  std::vector<std::string> warnings() const;
  /// Returns the maximum of error / allowed error over the violations that large sliding would remove, or 0 if none.
  double motion_error_ratio() const;
  /// Returns the positions where the sides of a pair interpenetrate between contact nodes.
  const std::vector<Finding>& missed_contacts() const { return missed_; }
  /// Returns the maximum resultant force of any pair, load or support.
  double largest_force() const { return validity_check_.scales.force; }

 private:
  using Kind = Finding::Kind;
  using Subject = std::pair<Kind, std::array<int, 2>>;

  struct Violation {
    Finding worst;
    int worst_step;
    int last_good;  ///< a step before the violation began, or -1
    int first_bad;
  };

  static Subject subject_of(const Finding& finding) { return {finding.kind, finding.subject}; }
  std::vector<Finding> findings_in(int step) const;
  int first_bad_step(Violation violation) const;
  std::string message(const Violation& violation) const;

  const SolutionHistory& solution_;
  const Model& model_;
  const ValidityCheck& validity_check_;
  std::map<Subject, Violation> violations_;
  std::vector<Finding> missed_;
};

}  // namespace sgbem
