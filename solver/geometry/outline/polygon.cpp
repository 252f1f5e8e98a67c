#include "solver/geometry/outline/polygon.h"

namespace sgbem {
namespace {

bool straddles(Vec2 a, Vec2 b, Vec2 c, Vec2 d, double margin) {
  const double first = cross(b - a, c - a);
  const double second = cross(b - a, d - a);
  return (first > 0) != (second > 0) && std::min(std::abs(first), std::abs(second)) > margin * norm(b - a);
}

}  // namespace

bool segments_cross(Vec2 a, Vec2 b, Vec2 c, Vec2 d, double margin) {
  return straddles(a, b, c, d, margin) && straddles(c, d, a, b, margin);
}

double signed_area(Polygon polygon) {
  double twice = 0;
  for (size_t i = 2; i < polygon.size(); ++i) twice += cross(polygon[i - 1] - polygon[0], polygon[i] - polygon[0]);
  return twice / 2;
}

int winding(Polygon polygon, Vec2 p) {
  int winding_number = 0;
  Vec2 previous = polygon.back();
  for (const Vec2& point : polygon) {
    winding_number += winding_contribution(p, previous, point);
    previous = point;
  }
  return winding_number;
}

Box bounds(Polygon polygon) {
  Box box;
  for (const Vec2& point : polygon) box.add(point);
  return box;
}

}  // namespace sgbem
