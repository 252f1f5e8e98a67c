#include "solver/input/cad/regions.h"

#include <set>

#include "solver/geometry/box_tree.h"
#include "solver/geometry/outline/polygon.h"

namespace sgbem {
namespace {

/// The middle of the longest of a few cuts across an island, whose polygon runs clockwise.
Vec2 deep_within(const std::vector<Vec2>& polygon) {
  constexpr int cuts = 7;
  const int n = count(polygon);
  std::pair best{0.0, polygon[0]};
  for (int i = 0; i < n; i += 1 + n / cuts) {
    const Vec2 from = lerp(polygon[i], polygon[(i + 1) % n], 0.5);
    const Vec2 inward = unit(left(polygon[i] - polygon[(i + 1) % n]));
    double length = infinity;
    for (int k = 0; k < n; ++k) {
      const double a = cross(inward, polygon[k] - from);
      const double b = cross(inward, polygon[(k + 1) % n] - from);
      if (k == i || (a > 0) == (b > 0)) continue;
      const double distance = dot(inward, lerp(polygon[k], polygon[(k + 1) % n], a / (a - b)) - from);
      if (distance > 0) length = std::min(length, distance);
    }
    if (length < infinity && length > best.first) best = {length, from + length / 2 * inward};
  }
  return best.second;
}

class RegionFinder {
 public:
  RegionFinder(const Network& network, const std::vector<Cycle>& cycles)
      : network_(network), cycles_(cycles), tree_(boxes_of(cycles)), clusters_(count(network.edges)) {
    for (const Cycle& cycle : cycles) {
      for (const int half : cycle.halves) clusters_.join(half / 2, cycle.halves[0] / 2);
    }
  }

  Regions run(const std::vector<Vec2>& fills) {
    regions_.of_half.assign(2 * network_.edges.size(), Regions::outside);
    for (int c = 0; c < count(cycles_); ++c) {
      const Cycle& cycle = cycles_[c];
      regions_.of_cycle.push_back(
          cycle.area > 0 ? c : smallest_around(deep_within(cycle.polygon), -cycle.area, cluster_of(c)));
      for (const int half : cycle.halves) regions_.of_half[half] = regions_.of_cycle.back();
    }
    std::vector<int> filled;
    filled.reserve(fills.size());
    for (const Vec2 point : fills) filled.push_back(smallest_around(point, 0, -1));
    const std::set<int> made_parts = spread_inward({filled.begin(), filled.end()});
    for (int k = 0; k < count(fills); ++k) {
      if (!made_parts.contains(filled[k])) regions_.idle_fills.push_back(fills[k]);
    }
    return std::move(regions_);
  }

 private:
  static std::vector<Box> boxes_of(const std::vector<Cycle>& cycles) {
    std::vector<Box> boxes;
    boxes.reserve(cycles.size());
    for (const Cycle& cycle : cycles) boxes.push_back(bounds(cycle.polygon));
    return boxes;
  }

  /// Cycles that share edges are in one cluster. An island lies in a region of another.
  int cluster_of(int cycle) { return clusters_.find(cycles_[cycle].halves[0] / 2); }

  int smallest_around(Vec2 point, double least_area, int own_cluster) {
    int best = Regions::outside;
    tree_.search(point, 0, [&](int c) {
      effort_.spend(4);
      const double area = cycles_[c].area;
      if (area <= least_area || (best >= 0 && area >= cycles_[best].area) || cluster_of(c) == own_cluster) return;
      effort_.spend(count(cycles_[c].polygon));
      if (winding(cycles_[c].polygon, point) != 0) best = c;
    });
    return best;
  }

  /// A part that lies between others, as a key does, has an outline of its own beside theirs. A hole has only theirs.
  bool has_own_outline(int region, size_t fewest_covers) const {
    std::set<int> neighbours;
    for (const int half : cycles_[region].halves) {
      if (network_.edges[half / 2].covers.size() <= fewest_covers) return false;
      neighbours.insert(regions_.of_half[twin_of(half)]);
    }
    return neighbours.size() > 1;
  }

  /// Goes from the outside inward, one line at a time. Returns the holes that were filled.
  std::set<int> spread_inward(const std::set<int>& filled) {
    std::vector<std::vector<int>> neighbours(cycles_.size() + 1);  // the outside's come first
    size_t fewest_covers = std::numeric_limits<size_t>::max();
    for (const Cycle& cycle : cycles_) {
      for (const int half : cycle.halves) {
        neighbours[regions_.of_half[half] + 1].push_back(regions_.of_half[twin_of(half)]);
        fewest_covers = std::min(fewest_covers, network_.edges[half / 2].covers.size());
      }
    }
    regions_.parts.resize(cycles_.size());
    std::set<int> made_parts;
    std::set<int> reached{Regions::outside};
    for (std::set<int> front = reached; !front.empty();) {
      std::set<int> next;
      for (const int region : front) {
        for (const int beyond : neighbours[region + 1]) {
          if (reached.contains(beyond)) continue;
          next.insert(beyond);
          if (!regions_.is_part(region)) regions_.parts[beyond] = true;
        }
      }
      for (const int region : next) {
        if (!regions_.parts[region] && filled.contains(region)) made_parts.insert(region);
        if (filled.contains(region) || has_own_outline(region, fewest_covers)) regions_.parts[region] = true;
      }
      reached.insert(next.begin(), next.end());
      front = std::move(next);
    }
    return made_parts;
  }

  const Network& network_;
  const std::vector<Cycle>& cycles_;
  ScatteredBoxes tree_;
  Groups clusters_;
  Regions regions_;
  Effort effort_;
};

}  // namespace

Regions find_regions(const Network& network, const std::vector<Cycle>& cycles, const std::vector<Vec2>& fills) {
  if (cycles.empty()) return {{}, std::vector(2 * network.edges.size(), Regions::outside), {}, fills};
  return RegionFinder(network, cycles).run(fills);
}

}  // namespace sgbem
