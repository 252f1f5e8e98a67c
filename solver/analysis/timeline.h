#pragma once

#include <functional>
#include <string>
#include <vector>

#include "solver/model/model.h"

namespace sgbem {

/// The times, besides the output times, at which a step must end so that it does not skip a kink of a load curve, or a
/// reversal or a discontinuity of a formula.
struct Timeline {
  std::vector<double> extra_times;  ///< the required step ends between output times, in ascending order
  /// The number of increments in which a load present at time 0 is applied, since friction is path-dependent.
  int sudden_increments = 10;
  /// The number of parts into which each planned step has been divided. Steps that a run adds are divided likewise.
  int parts = 1;
  /// The first time at which a load is unbounded. A step beyond it fails with `pole_message`.
  double pole = infinity;
  std::string pole_message;
};

/// Throws if there would be too many steps.
Timeline plan_steps(const Model& model);

/// The same for any model. `positions_on` returns the centre of each element of a tag.
Timeline plan_steps(const Setup& setup, const std::vector<Condition>& conditions, bool has_friction,
                    const std::function<std::vector<Vec3>(int tag)>& positions_on);

/// Returns the fraction of a sudden load that acts after an increment. With a tolerance the first ones are short, since
/// the contacts then grow fastest.
double ramp_fraction(const Setup& setup, int increment, int increments);

/// Returns the timeline with each of its steps divided into `parts`. In small sliding the parts are spaced like
/// Chebyshev's points, so they are shortest after a kink of the loads, where the zones change fastest, and before an
/// output, whose stick zone is that of its last step. In large sliding the travel of the contacts sets the steps.
Timeline subdivided(const Timeline& timeline, const Setup& setup, int parts);

}  // namespace sgbem
