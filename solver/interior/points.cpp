#include "solver/interior/points.h"

#include "solver/outline/polygon.h"

namespace sgbem {
namespace {

constexpr double growth = 0.12;     ///< of the spacing, with the distance from an element
constexpr double clearance = 0.72;  ///< from an element, in its lengths
constexpr double coarsest = 0.08;   ///< spacing, as a fraction of the body's radius

/// What the elements around a place ask of the points within a reach of it.
struct Surroundings {
  Surroundings(const Shape& shape, double largest, Vec2 place, double reach) : spacing(largest) {
    for (int e = 0; e < shape.size(); ++e) {
      const double distance = distance_to_segment(place, shape.points[e], shape.points[shape.next[e]]);
      nearest = std::min(nearest, distance);
      if (shape.is_on_axis(e)) continue;
      const double length = norm(shape.along(e));
      spacing = std::min(spacing, length + growth * std::max(0.0, distance - reach));
      clear = clear && distance > clearance * length;
    }
  }

  double spacing;
  double nearest = infinity;
  bool clear = true;
};

/// Puts a point in the middle of each leaf of a quadtree.
void fill(const Shape& shape, double largest, Vec2 centre, double side, std::vector<Vec2>& points) {
  const Surroundings around(shape, largest, centre, 0.7 * side);
  const bool inside = contains(shape, centre);
  if (!inside && around.nearest > 0.71 * side) return;
  if (side <= 1.4 * around.spacing) {
    if (inside && around.clear && (!shape.axis || centre.x - *shape.axis > 0.3 * side)) points.push_back(centre);
    return;
  }
  for (const Vec2 corner : {Vec2{-1, -1}, Vec2{1, -1}, Vec2{-1, 1}, Vec2{1, 1}})
    fill(shape, largest, centre + side / 4 * corner, side / 2, points);
}

}  // namespace

bool contains(const Shape& shape, Vec2 point) {
  int turns = 0;
  for (int e = 0; e < shape.size(); ++e) turns += winding_part(point, shape.points[e], shape.points[shape.next[e]]);
  return turns > 0;
}

std::vector<Vec2> interior_points(const Shape& shape) {
  const Box box = bounds(shape.points);
  std::vector<Vec2> points;
  fill(shape, coarsest * shape.radius(), lerp(box.low, box.high, 0.5),
       std::max(box.high.x - box.low.x, box.high.y - box.low.y), points);
  return points;
}

Shape with_axis_points(const Shape& shape) {
  Shape divided = shape;
  for (int e = 0; e < shape.size(); ++e) {
    int last = e;
    for (double s = 0; shape.is_on_axis(e) && s < norm(shape.along(e));) {
      const Vec2 place = shape.points[e] + s * unit(shape.along(e));
      const Surroundings around(shape, coarsest * shape.radius(), place, 0);
      s += around.spacing;
      if (!around.clear) continue;
      divided.next.push_back(divided.next[last]);
      last = divided.next[last] = divided.size();
      divided.points.push_back(place);
    }
  }
  return divided;
}

}  // namespace sgbem
