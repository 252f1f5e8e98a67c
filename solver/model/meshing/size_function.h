#pragma once

#include <vector>

#include "solver/model/meshing/plan.h"

namespace sgbem {

/// A sample of the integral of ds / h along a curve: the number of elements of the target size h up to the position s.
struct ElementCount {
  double s, elements;
};

/// Returns the arc lengths that split a curve into equal shares of `counts`: ceil(total count - `slack`) elements.
std::vector<double> equal_cuts(const std::vector<ElementCount>& counts, double slack);

/// The target element size h(s) along one boundary curve: the largest function of bounded slope within all size limits.
class SizeFunction {
 public:
  /// Uses only the size limits on the loop or open line number `contour`. Sizes are clamped to [min_size, max_size],
  /// and then multiplied by the plan's coarsening.
  SizeFunction(const Geometry& geometry, int contour, const MeshPlan& plan, double min_size, double max_size);

  double at(double s) const;

  /// Returns the arc lengths of the interior nodes that divide [from, to] into elements of the target size.
  std::vector<double> divide(double from, double to) const;

 private:
  const Geometry::Contour& contour_;
  double coarsening_;
  std::vector<double> knots_;
  std::vector<double> values_;  ///< the element size at each knot, that is, at each end of a size limit's interval
  std::vector<double> caps_;    ///< the upper bound on the size between each knot and the next
};

}  // namespace sgbem
