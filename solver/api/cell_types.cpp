#include "solver/api/filters.h"

#include "solver/base/range.h"

namespace sgbem {
namespace {

using Kind = CellOutline::Kind;

std::vector<int> in_order(int size) {
  std::vector<int> order(size);
  std::iota(order.begin(), order.end(), 0);
  return order;
}

/// A curve of higher order lists its two ends first.
std::vector<int> ends_first(int size) {
  std::vector<int> order = in_order(size);
  std::rotate(order.begin() + 1, order.begin() + 2, order.end());
  return order;
}

double polyline_length(const std::vector<Vec2>& points, const std::vector<int>& order) {
  double length = 0;
  for (int i = 1; i < count(order); ++i) length += norm(points[order[i]] - points[order[i - 1]]);
  return length;
}

/// A surface of higher order lists its corners, then the inner points of each side, and then its interior points.
CellOutline boundary_loop(int corners, int degree) {
  CellOutline loop{degree > 0 ? Kind::surface : Kind::unknown, {}, corners};
  for (int side = 0; side < corners; ++side) {
    loop.order.push_back(side);
    for (int k = 0; k < degree - 1; ++k) loop.order.push_back(corners + side * (degree - 1) + k);
  }
  return loop;
}

/// VTK's Lagrange quadrilateral may have two degrees, and its last two sides run clockwise.
CellOutline lagrange_loop(std::array<int, 2> degrees, int size) {
  if (std::min(degrees[0], degrees[1]) < 1 || (degrees[0] + 1.0) * (degrees[1] + 1.0) != size) return {};
  CellOutline loop{Kind::surface, {}, 4};
  for (int side = 0, first = 4; side < 4; ++side) {
    const int inner = degrees[side % 2] - 1;
    loop.order.push_back(side);
    for (int k = 0; k < inner; ++k) loop.order.push_back(first + (side < 2 ? k : inner - 1 - k));
    first += inner;
  }
  return loop;
}

/// The degree of a triangle or a quadrilateral with this many points, with or without inner ones; 0 if there is none.
int degree_of(int corners, int size) {
  for (int degree = 1; corners * degree <= size; ++degree) {
    if (size == (corners == 3 ? (degree + 1) * (degree + 2) / 2 : (degree + 1) * (degree + 1))) return degree;
  }
  return size % corners == 0 ? size / corners : 0;
}

/// A quadratic volume lists its corners, then its mid-side nodes, and then any further points, which are left out. Gmsh
/// writes a cell of higher order under a linear type, which is refused.
CellOutline volume_of(int corners, int edges, int size, std::initializer_list<int> complete_sizes) {
  if (size != corners && size != corners + edges && !contains(complete_sizes, size)) return {};
  return {Kind::volume, in_order(std::min(size, corners + edges))};
}

}  // namespace

CellOutline outline_of_cell(int type, const std::vector<Vec2>& points, std::optional<std::array<int, 2>> degrees) {
  const int size = count(points);
  // Beyond second order, Gmsh writes all of a cell's points under the type of the linear cell.
  switch (type) {
    case 3:  // VTK_LINE
      if (polyline_length(points, ends_first(size)) < polyline_length(points, in_order(size)))
        return {Kind::line, ends_first(size), 2};
      [[fallthrough]];
    case 4:  // VTK_POLY_LINE
      return {Kind::line, in_order(size)};
    case 21:  // VTK_QUADRATIC_EDGE
    case 35:  // VTK_CUBIC_LINE
    case 68:  // VTK_LAGRANGE_CURVE
      return {Kind::line, ends_first(size), 2};
    case 7:  // VTK_POLYGON
      return {Kind::surface, in_order(size)};
    case 8:  // VTK_PIXEL
      return {Kind::surface, {0, 1, 3, 2}};
    case 5:   // VTK_TRIANGLE
    case 22:  // VTK_QUADRATIC_TRIANGLE
    case 34:  // VTK_BIQUADRATIC_TRIANGLE
    case 69:  // VTK_LAGRANGE_TRIANGLE
      return boundary_loop(3, size == 7 ? 2 : degree_of(3, size));
    case 9:   // VTK_QUAD
    case 23:  // VTK_QUADRATIC_QUAD
    case 28:  // VTK_BIQUADRATIC_QUAD
      return boundary_loop(4, degree_of(4, size));
    case 70:  // VTK_LAGRANGE_QUADRILATERAL
      return lagrange_loop(degrees.value_or(std::array{degree_of(4, size), degree_of(4, size)}), size);
    case 30:  // VTK_QUADRATIC_LINEAR_QUAD
      return {Kind::surface, {0, 4, 1, 2, 5, 3}, 4};
    case 36:  // VTK_QUADRATIC_POLYGON
      return boundary_loop(size / 2, 2);
    case 10:  // VTK_TETRA
    case 24:  // VTK_QUADRATIC_TETRA
    case 71:  // VTK_LAGRANGE_TETRAHEDRON
      return volume_of(4, 6, size, {15});
    case 14:  // VTK_PYRAMID
    case 27:  // VTK_QUADRATIC_PYRAMID
    case 37:  // VTK_TRIQUADRATIC_PYRAMID
      return volume_of(5, 8, size, {14, 19});
    case 13:  // VTK_WEDGE
    case 26:  // VTK_QUADRATIC_WEDGE
    case 32:  // VTK_BIQUADRATIC_QUADRATIC_WEDGE
    case 73:  // VTK_LAGRANGE_WEDGE
      return volume_of(6, 9, size, {18, 21});
    case 12:  // VTK_HEXAHEDRON
    case 25:  // VTK_QUADRATIC_HEXAHEDRON
    case 29:  // VTK_TRIQUADRATIC_HEXAHEDRON
    case 33:  // VTK_BIQUADRATIC_QUADRATIC_HEXAHEDRON
    case 72:  // VTK_LAGRANGE_HEXAHEDRON
      return volume_of(8, 12, size, {24, 27});
    case 11:  // VTK_VOXEL
      return {Kind::volume, {0, 1, 3, 2, 4, 5, 7, 6}};
    default:
      return {};
  }
}

}  // namespace sgbem
