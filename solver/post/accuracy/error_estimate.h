#pragma once

#include "solver/post/accuracy/sampled_steps.h"
#include "solver/post/checks/validity_report.h"

namespace sgbem {

/// The estimated relative discretisation error of the history's forces and elastic displacements.
struct ErrorEstimate {
  double error = 0;
  Vector contributions;  ///< per element: its maximum contribution over time, which decreases steadily with refinement
  Vector unresolved_contacts;  ///< per element: the error from contacts that it misses or that are narrower than it

  int worst_element() const;
};

/// Each body's error is weighted by its share of the energy or of the deformation, and at least by its entry in
/// `min_weights`. Elements flagged in `excluded` do not contribute. Both vectors may be empty.
ErrorEstimate estimate_error(const SampledSteps& samples, const ValidityReport& check, const Vector& min_weights = {},
                             const std::vector<bool>& excluded = {});

}  // namespace sgbem
