#pragma once

#include "solver/input/cad/cycles.h"

namespace sgbem {

/// The regions (faces) into which the curves divide the plane, each classified as a part or a hole.
///
/// Parts and holes alternate with the minimum number of curves that must be crossed to reach a region from outside. So
/// regions side by side are all parts, a loop inside a part is a hole, and a loop inside that hole is a part again.
struct Regions {
  /// The index of the unbounded region. Every other region has the index of the cycle that is its outer boundary.
  static constexpr int outside = -1;

  bool is_part(int region) const { return region != outside && parts[region]; }

  std::vector<int> of_cycle;             ///< the region on the left of each cycle
  std::vector<int> of_half_edge;         ///< the region on the left of each half-edge
  std::vector<bool> parts;               ///< by region: whether it is a part
  std::vector<Vec2> unused_fill_points;  ///< the user's points for turning holes into parts that lie in no hole
};

/// Finds and classifies the regions. A hole becomes a part if it contains one of the `fill_points`.
Regions find_regions(const CurveGraph& graph, const std::vector<Cycle>& cycles, const std::vector<Vec2>& fill_points);

}  // namespace sgbem
