#include "solver/bem/interior/points.h"

#include "solver/geometry/outline/polygon.h"

namespace sgbem {
namespace {

constexpr double growth = 0.12;     ///< of the spacing, with the distance from an element
constexpr double clearance = 0.72;  ///< from an element, in its lengths
constexpr double coarsest = 0.08;   ///< spacing, as a fraction of the body's radius

/// What the elements around a place ask of the points there.
class Surroundings {
 public:
  explicit Surroundings(const Shape& shape)
      : region(shape), shape_(shape), largest_(coarsest * shape.radius()), margins_(with_margins(shape)) {}

  /// For the points within a reach of the place. With `enough`, it only tells whether the spacing is below that.
  double spacing(Vec2 place, double reach, std::optional<double> enough = {}) const {
    double found = std::min(largest_, enough.value_or(infinity));
    double radius = reach + found / growth;
    region.elements.search(place, radius, [&](int e) {
      if (shape_.is_on_axis(e)) return;
      found = std::min(found, norm(shape_.along(e)) + growth * std::max(0.0, distance(place, e) - reach));
      radius = found < enough ? 0 : reach + found / growth;
    });
    return found;
  }

  bool has_element_within(Vec2 place, double reach) const {
    bool found = false;
    region.elements.search(place, reach, [&](int e) {
      found |= distance(place, e) <= reach;
      if (found) reach = 0;
    });
    return found;
  }

  bool is_clear(Vec2 place) const {
    bool clear = true;
    margins_.search(place, 0, [&](int e) {
      clear &= shape_.is_on_axis(e) || distance(place, e) > clearance * norm(shape_.along(e));
    });
    return clear;
  }

  const Region region;

 private:
  static std::vector<Box> with_margins(const Shape& shape) {
    std::vector<Box> boxes = shape.boxes();
    for (int e = 0; e < shape.size(); ++e) {
      const Vec2 margin = clearance * norm(shape.along(e)) * Vec2{1, 1};
      boxes[e] = {boxes[e].low - margin, boxes[e].high + margin};
    }
    return boxes;
  }

  double distance(Vec2 place, int e) const {
    return distance_to_segment(place, shape_.points[e], shape_.points[shape_.next[e]]);
  }

  const Shape& shape_;
  double largest_;
  BoxTree margins_;
};

/// Puts a point in the middle of each leaf of a quadtree. A square `is_within` if its parent lies wholly in the body.
void fill(const Shape& shape, const Surroundings& around, Vec2 centre, double side, bool is_within,
          std::vector<Vec2>& points) {
  const bool inside = is_within || around.region.contains(centre);
  const bool is_cut = !is_within && around.has_element_within(centre, 0.71 * side);
  if (!inside && !is_cut) return;
  if (const double enough = side / 1.4; around.spacing(centre, 0.7 * side, enough) == enough) {
    if (inside && around.is_clear(centre) && (!shape.axis || centre.x - *shape.axis > 0.3 * side))
      points.push_back(centre);
    return;
  }
  for (const Vec2 corner : {Vec2{-1, -1}, Vec2{1, -1}, Vec2{-1, 1}, Vec2{1, 1}})
    fill(shape, around, centre + side / 4 * corner, side / 2, !is_cut, points);
}

}  // namespace

bool Region::contains(Vec2 point) const {
  int turns = 0;
  elements.trace(point, {1, 0}, infinity,
                 [&](int e) { turns += winding_part(point, shape.points[e], shape.points[shape.next[e]]); });
  return turns > 0;
}

std::vector<Vec2> interior_points(const Shape& shape) {
  const Box box = bounds(shape.points);
  std::vector<Vec2> points;
  fill(shape, Surroundings(shape), lerp(box.low, box.high, 0.5),
       std::max(box.high.x - box.low.x, box.high.y - box.low.y), false, points);
  return points;
}

Shape with_axis_points(const Shape& shape) {
  Shape divided = shape;
  if (!shape.axis) return divided;
  const Surroundings around(shape);
  for (int e = 0; e < shape.size(); ++e) {
    int last = e;
    for (double s = 0; shape.is_on_axis(e) && s < norm(shape.along(e));) {
      const Vec2 place = shape.points[e] + s * unit(shape.along(e));
      s += around.spacing(place, 0);
      if (!around.is_clear(place)) continue;
      divided.next.push_back(divided.next[last]);
      last = divided.next[last] = divided.size();
      divided.points.push_back(place);
    }
  }
  return divided;
}

}  // namespace sgbem
