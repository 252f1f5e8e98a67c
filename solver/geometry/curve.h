#pragma once

#include <array>
#include <vector>

#include "solver/geometry/polyline.h"

namespace sgbem {

/// The curve that interpolates a polyline with straight lines, circular arcs and splines, from which meshes are made.
/// Between corners its tangent is continuous, and so is its curvature, except where a line or an arc ends.
struct Curve {
  std::vector<bool> corner;                  ///< one per point
  std::vector<std::array<double, 2>> tilts;  ///< tangent-chord angles at the ends of each segment; see `Span`
};

/// Fits the curve. Points with a turning angle above `corner_angle` degrees are corners; see `find_joints`.
Curve fit_curve(const Polyline& line, double corner_angle);

}  // namespace sgbem
