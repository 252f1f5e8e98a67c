#pragma once

#include <string>
#include <vector>

#include "solver/model/model.h"

namespace sgbem {

/// Where steps must end besides the output times, so that none jumps over a point of a load curve, or over a reversal
/// or a jump of a formula.
struct Timeline {
  std::vector<double> added;  ///< in order

  /// Friction depends on the path, so a sudden load comes on in this many increments.
  int sudden_increments = 10;
  /// In large sliding, the travel of a contact in one step is divided by this.
  int travel_parts = 1;

  /// No step may pass this time, where a load grows without bound. The message says so.
  double pole = infinity;
  std::string pole_message;
};

/// Throws if there would be too many steps.
Timeline plan_steps(const Model& model);

}  // namespace sgbem
