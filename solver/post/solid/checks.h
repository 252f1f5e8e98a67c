#pragma once

#include "solver/model/solid/facing.h"
#include "solver/post/solid/snapshot.h"

namespace sgbem::solid {

/// Keeps the worst violation of each assumption.
class Findings {
 public:
  /// `excess` is a measure over its limit. The message is made only if that is above 1 and the worst of its kind.
  void add(const std::string& kind, double excess, const std::function<std::string()>& message) {
    if (excess > (worst_.contains(kind) ? worst_[kind].first : 1)) worst_[kind] = {excess, message()};
  }

  std::vector<std::string> warnings() const {
    std::vector<std::string> messages;
    for (const auto& [kind, finding] : worst_) messages.push_back(finding.second);
    return messages;
  }

 private:
  std::map<std::string, std::pair<double, std::string>> worst_;
};

/// The relative error that the assumptions of small motion may cause: ErrorTolerance, but at least 2%.
inline double allowed_model_error(const Setup& setup) { return std::max(setup.error_tolerance, 0.02); }

/// Checks that the strains and the rotations of the bodies are small, outside the exempt zones.
void check_deformation(const SolutionHistory& solution, const Snapshot& snapshot, const std::vector<bool>& is_exempt,
                       Findings& findings);

/// Checks that the contacts are where they were paired, that they are resolved, and that no bodies overlap elsewhere.
void check_contacts(const SolutionHistory& solution, const Snapshot& snapshot, const Depths& depths,
                    Findings& findings);

/// Checks the last step for deep wear, and the pairing for bonds that do not hold everywhere.
void check_wear_and_bonds(const SolutionHistory& solution, Depths& depths, Findings& findings);

}  // namespace sgbem::solid
