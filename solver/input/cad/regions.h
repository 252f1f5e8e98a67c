#pragma once

#include "solver/input/cad/cycles.h"

namespace sgbem {

/// The regions between the strokes, and which of them are parts.
///
/// Coming from outside by the fewest lines, regions are parts and holes in turn. So regions that lie side by side are
/// all parts, a loop within one is a hole, and a loop within that is a part again.
struct Regions {
  /// A region is named by the cycle around it. This is the one around everything.
  static constexpr int outside = -1;

  bool is_part(int region) const { return region != outside && parts[region]; }

  std::vector<int> of_cycle;  ///< the region on its left
  std::vector<int> of_half;
  std::vector<bool> parts;       ///< by cycle
  std::vector<Vec2> idle_fills;  ///< the fill points that lie in no hole
};

/// A hole becomes a part if one of the `fills` lies in it.
Regions find_regions(const Network& network, const std::vector<Cycle>& cycles, const std::vector<Vec2>& fills);

}  // namespace sgbem
