#pragma once

#include <optional>
#include <vector>

#include "solver/model/model.h"

namespace sgbem {

/// The smallest significant change of a load, as a fraction of the load's range over the analysis.
constexpr double load_resolution = 1e-3;

/// The variation in time of a condition's value at one position. Interval arithmetic finds even the narrowest peak.
struct LoadVariation {
  std::vector<double> reversals;  ///< the times of the local maxima and minima, in ascending order
  std::vector<double> jumps;      ///< the time just before each discontinuity
  std::optional<double> pole;     ///< the first time at which the value is unbounded; the search stops there
  double range = 0;               ///< maximum minus minimum, but at least `min_range`
};

/// `min_range` is the condition's range at other positions. Throws if the value has too many reversals to resolve.
LoadVariation scan_load(const Condition& condition, Vec3 position, double end_time, double min_range);

/// Returns a cheap estimate of the value's range (maximum minus minimum), from samples in time.
double sampled_range(const Condition& condition, Vec3 position, double end_time);

}  // namespace sgbem
