#include "SGBEMTriangles.h"

#include <vtkCellArray.h>
#include <vtkDelaunay2D.h>
#include <vtkPolyData.h>

#include <random>
#include <set>

#include "SGBEMArrays.h"
#include "solver/bem/interior/points.h"

namespace sgbem::plugin {
namespace {

constexpr int MostRounds = 12;

/// A part of an element, between two of the points.
struct Piece {
  int Element;
  std::array<int, 2> Points;
  std::array<double, 2> Xi;
};

/// In a random order, each new point flips few edges. But the search for its triangle starts from the last one. So the
/// points come in random rounds that double in size, and each round is sorted by place.
std::vector<int> InsertionOrder(const std::vector<Vec2>& points) {
  std::vector<int> order(points.size());
  std::iota(order.begin(), order.end(), 0);
  std::shuffle(order.begin(), order.end(), std::minstd_rand(count(points)));
  const auto sortByPlace = [&](const auto& self, auto first, auto end, int axis) -> void {
    if (end - first < 2) return;
    const auto middle = first + (end - first) / 2;
    std::nth_element(first, middle, end, [&](int a, int b) { return points[a][axis] < points[b][axis]; });
    self(self, first, middle, 1 - axis);
    self(self, middle, end, 1 - axis);
  };
  for (int end = count(order); end > 1; end /= 2)
    sortByPlace(sortByPlace, order.begin() + end / 2, order.begin() + end, 0);
  return order;
}

/// The Delaunay triangles of points within the unit circle, anticlockwise.
std::vector<std::array<int, 3>> Delaunay(std::vector<Vec2> points) {
  const int own = count(points);
  std::vector<int> order = InsertionOrder(points);
  // These come first. Later, each would flip the edges along a whole side, more than VTK's recursion allows.
  for (const Vec2 corner : {Vec2{-3, -3.1}, Vec2{3.2, -3}, Vec2{3, 3.3}, Vec2{-3.4, 3}}) {
    order.insert(order.begin(), count(points));
    points.push_back(corner);
  }
  vtkNew<vtkPolyData> cloud;
  SetPoints(cloud, Vectors("Points", count(points), [&](int i) { return points[order[i]]; }));
  vtkNew<vtkDelaunay2D> delaunay;
  delaunay->SetInputData(cloud);
  delaunay->SetTolerance(0);
  delaunay->Update();
  std::vector<std::array<int, 3>> triangles;
  vtkNew<vtkIdList> ids;
  for (vtkIdType c = 0; c < delaunay->GetOutput()->GetNumberOfPolys(); ++c) {
    delaunay->GetOutput()->GetPolys()->GetCellAtId(c, ids);
    std::array corners{order[ids->GetId(0)], order[ids->GetId(1)], order[ids->GetId(2)]};
    if (cross(points[corners[1]] - points[corners[0]], points[corners[2]] - points[corners[0]]) < 0)
      std::swap(corners[1], corners[2]);
    if (std::max({corners[0], corners[1], corners[2]}) < own) triangles.push_back(corners);
  }
  return triangles;
}

}  // namespace

/// VTK's constrained triangulation can fail to recover an edge. So this one is unconstrained, and halves the pieces of
/// the boundary that it lacks until it has them all.
Triangulation Triangulate(const Shape& shape, const std::vector<Vec2>& innerPoints) {
  Shape scaled = with_open_slits(shape);
  const Vec2 centre = shape.centre();
  const double radius = shape.radius();
  std::vector<Vec2> points = scaled.points;
  points.insert(points.end(), innerPoints.begin(), innerPoints.end());
  for (Vec2& point : points) point = (point - centre) / radius;
  scaled.points.assign(points.begin(), points.begin() + shape.size());
  std::vector<Piece> pieces;
  pieces.reserve(shape.size());
  for (int e = 0; e < shape.size(); ++e) pieces.push_back({e, {e, shape.next[e]}, {0, 1}});

  const PointInPolygon region(scaled);
  const auto isOnOutline = [&, inner = count(points)](int i) { return i < shape.size() || i >= inner; };
  Triangulation result;
  for (int round = 0; round < MostRounds && !result.Complete && count(pieces) < 32 * shape.size() + 4096; ++round) {
    result.Triangles = Delaunay(points);
    std::erase_if(result.Triangles, [&](const auto& t) {
      return std::ranges::any_of(t, isOnOutline) && !region.contains((points[t[0]] + points[t[1]] + points[t[2]]) / 3);
    });
    std::set<std::array<int, 2>> edges;
    for (const auto& [a, b, c] : result.Triangles) {
      for (const std::array<int, 2> edge : {std::array{a, b}, {b, c}, {c, a}}) {
        if (isOnOutline(edge[0]) && isOnOutline(edge[1])) edges.insert(edge);
      }
    }
    const int before = count(pieces);
    for (int i = 0; i < before; ++i) {
      const Piece piece = pieces[i];
      if (edges.contains(piece.Points)) continue;
      const double xi = std::midpoint(piece.Xi[0], piece.Xi[1]);
      pieces[i] = {piece.Element, {piece.Points[0], count(points)}, {piece.Xi[0], xi}};
      pieces.push_back({piece.Element, {count(points), piece.Points[1]}, {xi, piece.Xi[1]}});
      points.push_back(lerp(points[piece.Points[0]], points[piece.Points[1]], 0.5));
      result.ExtraPoints.push_back({piece.Element, xi});
    }
    result.Complete = count(pieces) == before;
  }
  return result;
}

}  // namespace sgbem::plugin
