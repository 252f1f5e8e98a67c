#pragma once

#include "solver/geometry/outline/outline.h"
#include "solver/model/setup.h"

namespace sgbem {

/// The members are the properties of SGBEMRefineBoundary.
struct Refinement {
  double element_size = 0;  ///< the largest; 0 is automatic
  double growth = 1.3;      ///< the ratio of neighbours
  double corner_angle = 25;
  Table sizes;  ///< tag, size along it, size at its ends
};

/// Divides the edges of an outline into graded elements. Its points stay, and new ones lie on the smooth curve through
/// them. Every point is marked as a corner or as smooth. Throws if a setting is out of range or there would be too many
/// elements.
Outline refine(const Outline& outline, const Refinement& settings);

}  // namespace sgbem
