#pragma once

#include <array>
#include <cstdint>
#include <vector>

#include "solver/base/vec2.h"

namespace sgbem {

/// An incremental Delaunay triangulation of points in the unit disc, by Lawson's edge flips. The coordinates are
/// rounded to multiples of 2^-50, so the orientation test is exact in integers, and no grading can produce an inverted
/// triangle.
class Delaunay {
 public:
  Delaunay();

  /// Adds points, which are numbered on from the earlier ones. A point that repeats an earlier one is in no triangle.
  void insert(const std::vector<Vec2>& points);
  /// Returns the triangles, with their corners in anticlockwise order.
  std::vector<std::array<int, 3>> triangles() const;

 private:
  int orientation(int a, int b, int c) const;
  bool must_flip(int edge) const;
  void set_triangle(int triangle, std::array<int, 3> corners, std::array<int, 3> twins);
  void insert_point(int point);

  std::vector<std::array<std::int64_t, 2>> points_;  ///< the first four are the corners of an enclosing quadrilateral
  std::vector<int> origins_;  ///< by half-edge, its first point; triangle t has the half-edges 3 t to 3 t + 2
  std::vector<int> twins_;    ///< by half-edge, the opposite half-edge, or -1
  int last_ = 0;              ///< the triangle at which the next point location starts
};

}  // namespace sgbem
