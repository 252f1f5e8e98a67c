#include "solver/input/cad/regions.h"

#include <set>

#include "solver/geometry/box_tree.h"
#include "solver/geometry/outline/polygon.h"

namespace sgbem {
namespace {

/// Returns a point well inside a clockwise polygon: the midpoint of the longest of a few chords normal to its sides.
Vec2 inner_point(const std::vector<Vec2>& polygon) {
  constexpr int trial_chords = 7;  // the maximum number of chords compared
  const int n = count(polygon);
  std::pair best{0.0, polygon[0]};
  for (int i = 0; i < n; i += 1 + n / trial_chords) {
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
  RegionFinder(const CurveGraph& graph, const std::vector<Cycle>& cycles)
      : graph_(graph), cycles_(cycles), tree_(boxes_of(cycles)), components_(count(graph.edges)) {
    for (const Cycle& cycle : cycles) {
      for (const int half : cycle.half_edges) components_.join(half / 2, cycle.half_edges[0] / 2);
    }
  }

  Regions run(const std::vector<Vec2>& fill_points) {
    regions_.of_half_edge.assign(2 * graph_.edges.size(), Regions::outside);
    for (int c = 0; c < count(cycles_); ++c) {
      const Cycle& cycle = cycles_[c];
      regions_.of_cycle.push_back(
          cycle.area > 0 ? c : smallest_region_around(inner_point(cycle.polygon), -cycle.area, component_of(c)));
      for (const int half : cycle.half_edges) regions_.of_half_edge[half] = regions_.of_cycle.back();
    }
    std::vector<int> filled;
    filled.reserve(fill_points.size());
    for (const Vec2 point : fill_points) filled.push_back(smallest_region_around(point, 0, -1));
    const std::set<int> filled_holes = classify_regions({filled.begin(), filled.end()});
    for (int k = 0; k < count(fill_points); ++k) {
      if (!filled_holes.contains(filled[k])) regions_.unused_fill_points.push_back(fill_points[k]);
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

  /// Cycles that share edges form a connected component. An inner boundary lies in a region of a different component.
  int component_of(int cycle) { return components_.find(cycles_[cycle].half_edges[0] / 2); }

  /// Returns the smallest region around `point` that is larger than `min_area` and not in `own_component`.
  int smallest_region_around(Vec2 point, double min_area, int own_component) {
    int best = Regions::outside;
    tree_.search(point, 0, [&](int c) {
      budget_.spend(4);
      const double area = cycles_[c].area;
      if (area <= min_area || (best >= 0 && area >= cycles_[best].area) || component_of(c) == own_component) return;
      budget_.spend(count(cycles_[c].polygon));
      if (winding(cycles_[c].polygon, point) != 0) best = c;
    });
    return best;
  }

  /// Returns whether a region borders several others, and all its edges are drawn more than `min_multiplicity` times. A
  /// part between other parts, such as a key, has its own outline on top of theirs, whereas a hole has only theirs.
  bool has_own_outline(int region, size_t min_multiplicity) const {
    std::set<int> neighbours;
    for (const int half : cycles_[region].half_edges) {
      if (graph_.edges[half / 2].subcurves.size() <= min_multiplicity) return false;
      neighbours.insert(regions_.of_half_edge[twin_of(half)]);
    }
    return neighbours.size() > 1;
  }

  /// Classifies regions as parts or holes, breadth first from outside. Returns the `filled` holes that became parts.
  std::set<int> classify_regions(const std::set<int>& filled) {
    std::vector<std::vector<int>> neighbours(cycles_.size() + 1);  // indexed by region + 1
    size_t min_multiplicity = std::numeric_limits<size_t>::max();
    for (const Cycle& cycle : cycles_) {
      for (const int half : cycle.half_edges) {
        neighbours[regions_.of_half_edge[half] + 1].push_back(regions_.of_half_edge[twin_of(half)]);
        min_multiplicity = std::min(min_multiplicity, graph_.edges[half / 2].subcurves.size());
      }
    }
    regions_.parts.resize(cycles_.size());
    std::set<int> filled_holes;
    std::set<int> reached{Regions::outside};
    for (std::set<int> front = reached; !front.empty();) {
      std::set<int> next;
      for (const int region : front) {
        for (const int neighbour : neighbours[region + 1]) {
          if (reached.contains(neighbour)) continue;
          next.insert(neighbour);
          if (!regions_.is_part(region)) regions_.parts[neighbour] = true;
        }
      }
      for (const int region : next) {
        if (!regions_.parts[region] && filled.contains(region)) filled_holes.insert(region);
        if (filled.contains(region) || has_own_outline(region, min_multiplicity)) regions_.parts[region] = true;
      }
      reached.insert(next.begin(), next.end());
      front = std::move(next);
    }
    return filled_holes;
  }

  const CurveGraph& graph_;
  const std::vector<Cycle>& cycles_;
  SortedBoxTree tree_;
  Groups components_;
  Regions regions_;
  SearchBudget budget_;
};

}  // namespace

Regions find_regions(const CurveGraph& graph, const std::vector<Cycle>& cycles, const std::vector<Vec2>& fill_points) {
  return RegionFinder(graph, cycles).run(fill_points);
}

}  // namespace sgbem
