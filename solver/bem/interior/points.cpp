#include "solver/bem/interior/points.h"

#include "solver/geometry/outline/polygon.h"

namespace sgbem {
namespace {

constexpr double spacing_growth = 0.12;        ///< the increase in point spacing per unit distance from an element
constexpr double min_clearance = 0.72;         ///< the minimum distance of a point from an element, in element lengths
constexpr double max_spacing_fraction = 0.08;  ///< the maximum point spacing, as a fraction of the body's radius

/// The target spacing and the clearance of interior points, as functions of position.
class SpacingField {
 public:
  explicit SpacingField(const Shape& shape)
      : region(shape),
        shape_(shape),
        max_spacing_(max_spacing_fraction * shape.radius()),
        margins_(with_margins(shape)) {}

  /// Returns the minimum target spacing within `reach` of `position`. If `threshold` is given, the search stops early:
  /// the result is `threshold` if the spacing is no smaller, and otherwise some smaller value.
  double spacing(Vec2 position, double reach, std::optional<double> threshold = {}) const {
    double found = std::min(max_spacing_, threshold.value_or(infinity));
    double radius = reach + found / spacing_growth;
    region.elements.search(position, radius, [&](int e) {
      if (shape_.is_on_axis(e)) return;
      found = std::min(found, norm(shape_.along(e)) + spacing_growth * std::max(0.0, distance(position, e) - reach));
      radius = found < threshold ? 0 : reach + found / spacing_growth;
    });
    return found;
  }

  bool has_element_within(Vec2 position, double reach) const {
    bool found = false;
    region.elements.search(position, reach, [&](int e) {
      found |= distance(position, e) <= reach;
      if (found) reach = 0;
    });
    return found;
  }

  bool is_clear(Vec2 position) const {
    bool clear = true;
    margins_.search(position, 0, [&](int e) {
      clear &= shape_.is_on_axis(e) || distance(position, e) > min_clearance * norm(shape_.along(e));
    });
    return clear;
  }

  const PointInPolygon region;

 private:
  static std::vector<Box> with_margins(const Shape& shape) {
    std::vector<Box> boxes = shape.boxes();
    for (int e = 0; e < shape.size(); ++e) {
      const Vec2 margin = min_clearance * norm(shape.along(e)) * Vec2{1, 1};
      boxes[e] = {boxes[e].low - margin, boxes[e].high + margin};
    }
    return boxes;
  }

  double distance(Vec2 position, int e) const {
    return distance_to_segment(position, shape_.points[e], shape_.points[shape_.next[e]]);
  }

  const Shape& shape_;
  double max_spacing_;
  BoxTree margins_;
};

/// Adds a point at the centre of each leaf of a quadtree. `is_within` means that the parent cell is wholly in the body.
void fill_quadtree(const Shape& shape, const SpacingField& field, double coarsening, Vec2 centre, double side,
                   bool is_within, std::vector<Vec2>& points) {
  const bool inside = is_within || field.region.contains(centre);
  const bool is_cut = !is_within && field.has_element_within(centre, 0.71 * side);
  if (!inside && !is_cut) return;
  if (const double threshold = side / 1.4 / coarsening; field.spacing(centre, 0.7 * side, threshold) == threshold) {
    if (inside && field.is_clear(centre) && (!shape.axis || centre.x - *shape.axis > 0.3 * side))
      points.push_back(centre);
    return;
  }
  for (const Vec2 corner : {Vec2{-1, -1}, Vec2{1, -1}, Vec2{-1, 1}, Vec2{1, 1}})
    fill_quadtree(shape, field, coarsening, centre + side / 4 * corner, side / 2, !is_cut, points);
}

}  // namespace

bool PointInPolygon::contains(Vec2 point) const {
  int winding_number = 0;
  elements.trace(point, {1, 0}, infinity, [&](int e) {
    winding_number += winding_contribution(point, shape.points[e], shape.points[shape.next[e]]);
  });
  return winding_number > 0;
}

std::vector<Vec2> interior_points(const Shape& shape, double coarsening) {
  const Box box = bounds(shape.points);
  std::vector<Vec2> points;
  fill_quadtree(shape, SpacingField(shape), coarsening, lerp(box.low, box.high, 0.5),
                std::max(box.high.x - box.low.x, box.high.y - box.low.y), false, points);
  return points;
}

Shape with_axis_points(const Shape& shape) {
  Shape divided = shape;
  if (!shape.axis) return divided;
  const SpacingField field(shape);
  for (int e = 0; e < shape.size(); ++e) {
    int last = e;
    for (double s = 0; shape.is_on_axis(e) && s < norm(shape.along(e));) {
      const Vec2 position = shape.points[e] + s * unit(shape.along(e));
      s += field.spacing(position, 0);
      if (!field.is_clear(position)) continue;
      divided.next.push_back(divided.next[last]);
      last = divided.next[last] = divided.size();
      divided.points.push_back(position);
    }
  }
  return divided;
}

}  // namespace sgbem
