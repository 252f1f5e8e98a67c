#pragma once

#include <vector>

#include "solver/model/meshing/plan.h"

namespace sgbem {

/// The wanted size of the elements along one track: the largest function that obeys all limits, and whose slope is
/// bounded.
class Sizes {
 public:
  /// Takes the limits that lie on the track. No size is outside [least, most].
  Sizes(const Geometry& geometry, int track, const std::vector<MeshPlan::Limit>& limits, double least, double most);

  double at(double s) const;

  /// The places between two nodes that part them into elements of these sizes.
  std::vector<double> divide(double from, double to) const;

 private:
  const Geometry::Track& track_;
  std::vector<double> knots_;
  std::vector<double> values_;  ///< at the knots
  std::vector<double> caps_;    ///< between each knot and the next
};

}  // namespace sgbem
