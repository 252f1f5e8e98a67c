#include "SGBEMCellOrder.h"

#include <vtkCellType.h>

#include "solver/base/range.h"

namespace sgbem::plugin {
namespace {

using Kind = CellOutline::Kind;

std::vector<int> InOrder(int size) {
  std::vector<int> order(size);
  std::iota(order.begin(), order.end(), 0);
  return order;
}

/// A curve of higher order lists its two ends first.
std::vector<int> EndsFirst(int size) {
  std::vector<int> order = InOrder(size);
  std::rotate(order.begin() + 1, order.begin() + 2, order.end());
  return order;
}

double Length(const std::vector<Vec2>& points, const std::vector<int>& order) {
  double length = 0;
  for (int i = 1; i < count(order); ++i) length += norm(points[order[i]] - points[order[i - 1]]);
  return length;
}

/// A surface of higher order lists its corners, then the inner points of each side, and then those inside it.
CellOutline Ring(int corners, int degree) {
  CellOutline ring{degree > 0 ? Kind::Surface : Kind::Unknown, {}, corners};
  for (int side = 0; side < corners; ++side) {
    ring.Order.push_back(side);
    for (int k = 0; k < degree - 1; ++k) ring.Order.push_back(corners + side * (degree - 1) + k);
  }
  return ring;
}

/// VTK's Lagrange quadrilateral may have two degrees, and its last two sides run against the way round.
CellOutline LagrangeRing(std::array<int, 2> degrees, int size) {
  if (std::min(degrees[0], degrees[1]) < 1 || (degrees[0] + 1.0) * (degrees[1] + 1.0) != size) return {};
  CellOutline ring{Kind::Surface, {}, 4};
  for (int side = 0, first = 4; side < 4; ++side) {
    const int inner = degrees[side % 2] - 1;
    ring.Order.push_back(side);
    for (int k = 0; k < inner; ++k) ring.Order.push_back(first + (side < 2 ? k : inner - 1 - k));
    first += inner;
  }
  return ring;
}

/// The degree of a triangle or a quadrilateral with this many points, with or without inner ones; 0 if there is none.
int Degree(int corners, int size) {
  for (int degree = 1; corners * degree <= size; ++degree) {
    if (size == (corners == 3 ? (degree + 1) * (degree + 2) / 2 : (degree + 1) * (degree + 1))) return degree;
  }
  return size % corners == 0 ? size / corners : 0;
}

}  // namespace

CellOutline OutlineOfCell(int type, const std::vector<Vec2>& points, std::optional<std::array<int, 2>> degrees) {
  const int size = count(points);
  // Beyond second order, Gmsh writes all of a cell's points under the type of first order.
  switch (type) {
    case VTK_LINE:
      if (Length(points, EndsFirst(size)) < Length(points, InOrder(size))) return {Kind::Line, EndsFirst(size), 2};
      [[fallthrough]];
    case VTK_POLY_LINE:
      return {Kind::Line, InOrder(size)};
    case VTK_QUADRATIC_EDGE:
    case VTK_CUBIC_LINE:
    case VTK_LAGRANGE_CURVE:
      return {Kind::Line, EndsFirst(size), 2};
    case VTK_POLYGON:
      return {Kind::Surface, InOrder(size)};
    case VTK_PIXEL:
      return {Kind::Surface, {0, 1, 3, 2}};
    case VTK_TRIANGLE:
    case VTK_QUADRATIC_TRIANGLE:
    case VTK_BIQUADRATIC_TRIANGLE:
    case VTK_LAGRANGE_TRIANGLE:
      return Ring(3, size == 7 ? 2 : Degree(3, size));
    case VTK_QUAD:
    case VTK_QUADRATIC_QUAD:
    case VTK_BIQUADRATIC_QUAD:
      return Ring(4, Degree(4, size));
    case VTK_LAGRANGE_QUADRILATERAL:
      return LagrangeRing(degrees.value_or(std::array{Degree(4, size), Degree(4, size)}), size);
    case VTK_QUADRATIC_LINEAR_QUAD:
      return {Kind::Surface, {0, 4, 1, 2, 5, 3}, 4};
    case VTK_QUADRATIC_POLYGON:
      return Ring(size / 2, 2);
    default:
      return {};
  }
}

}  // namespace sgbem::plugin
