#pragma once

#include "solver/geometry/outline/outline.h"
#include "solver/model/setup.h"

namespace sgbem {

/// The settings of `refine`. Each member mirrors a property of the filter SGBEMRefineBoundary.
struct Refinement {
  double element_size = 0;  ///< the maximum element length; 0 for automatic
  double growth = 1.3;      ///< the length ratio of adjacent elements in graded regions
  double corner_angle = 25;
  Table sizes;  ///< columns: tag, element size along the tag, element size at its ends
};

/// Subdivides an outline's edges into graded elements. Existing points are kept, new ones lie on the smooth curve
/// through them, and each is marked as corner or smooth. Throws on an invalid setting or too many elements.
Outline refine(const Outline& outline, const Refinement& settings);

}  // namespace sgbem
