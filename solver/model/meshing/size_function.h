#pragma once

#include <vector>

#include "solver/model/meshing/plan.h"

namespace sgbem {

/// A sample of the integral of ds / h along a curve: the number of elements of the target size h up to the position s.
struct ElementCount {
  double s, elements;
};

/// Returns the positions that divide the integral into equal parts: as many as its total minus `slack`, rounded up.
std::vector<double> equal_cuts(const std::vector<ElementCount>& counts, double slack);

/// The target element size h(s) along one contour: the largest function of bounded slope that satisfies all limits.
class SizeFunction {
 public:
  /// Uses only the limits that lie on this contour. All sizes are clamped to [min_size, max_size].
  SizeFunction(const Geometry& geometry, int contour, const std::vector<MeshPlan::Limit>& limits, double min_size,
               double max_size);

  double at(double s) const;

  /// Returns the arc lengths of the interior nodes that divide [from, to] into elements of the target size.
  std::vector<double> divide(double from, double to) const;

 private:
  const Geometry::Contour& contour_;
  std::vector<double> knots_;
  std::vector<double> values_;  ///< the size at each knot, that is, at each end of a limit
  std::vector<double> caps_;    ///< the upper bound on the size between each knot and the next
};

}  // namespace sgbem
