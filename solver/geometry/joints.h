#pragma once

#include <vector>

#include "solver/geometry/polyline.h"

namespace sgbem {

/// The continuity of the fitted curve at one of its input points.
struct Joint {
  enum class Kind {
    corner,
    junction,  ///< G1: an adjacent straight line or circular arc sets the tangent, and the curvature may jump
    spline     ///< G2: the tangent and the curvature are continuous
  };

  Kind kind = Kind::corner;
  double tilt = 0;  ///< at a junction, the angle from the tangent to the next chord; see `Span`
};

/// Classifies each point. A point with a turning angle below `corner_angle` degrees is smooth, unless it is marked as a
/// corner or joins two lines or arcs that are not tangent. If `corner_angle` is 0, only collinear points are smooth.
std::vector<Joint> find_joints(const Polyline& line, double corner_angle);

}  // namespace sgbem
