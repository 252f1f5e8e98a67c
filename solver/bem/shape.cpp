#include "solver/bem/shape.h"

#include "solver/geometry/box_tree.h"
#include "solver/geometry/outline/polygon.h"

namespace sgbem {
namespace {

/// The width to which a closed slit is opened, as a fraction of the length of its elements.
constexpr double slit_width = 1e-3;

}  // namespace

std::vector<int> Shape::previous() const {
  std::vector<int> result(next.size());
  for (int i = 0; i < size(); ++i) result[next[i]] = i;
  return result;
}

std::vector<Box> Shape::boxes() const {
  std::vector<Box> all(size());
  for (int i = 0; i < size(); ++i) {
    for (const int node : {i, next[i]}) all[i].add(points[node]);
  }
  return all;
}

Vec2 Shape::centre() const {
  Vec2 moment;
  double length = 0;
  for (int i = 0; i < size(); ++i) {
    moment += norm(along(i)) * (points[i] + 0.5 * along(i));
    length += norm(along(i));
  }
  return moment / length;
}

double Shape::radius() const {
  const Vec2 middle = centre();
  double largest = 0;
  for (const Vec2& point : points) largest = std::max(largest, norm(point - middle));
  return largest;
}

Shape shape_of(const Mesh& mesh, int body) {
  const Mesh::Body& range = mesh.bodies[body];
  Shape shape{.thickness = range.thickness};
  if (mesh.revolved) shape.axis = -mesh.origin.x;
  for (int i = 0; i < range.nodes; ++i) {
    shape.points.push_back(mesh.nodes[range.first_node + i].place);
    shape.next.push_back(mesh.elements[range.first_element + i].nodes[1] - range.first_node);
  }
  return shape;
}

Shape with_open_slits(const Shape& shape) {
  const BoxTree tree(shape.boxes());
  std::vector<Vec2> offsets(shape.size());
  for (int i = 0; i < shape.size(); ++i) {
    const Vec2 along = shape.along(i);
    const Vec2 middle = shape.points[i] + 0.5 * along;
    const double width = slit_width * norm(along);
    bool is_face = false;
    tree.search(middle, width, [&](int j) {
      // The opposite face of a slit is antiparallel to element i, and lies on its right (exterior) side.
      const Vec2 other = shape.along(j);
      is_face |= dot(along, other) < 0 && cross(shape.points[j] - middle, other) <= 0.01 * width * norm(other) &&
                 distance_to_segment(middle, shape.points[j], shape.points[shape.next[j]]) <= width;
    });
    if (!is_face) continue;
    for (const int end : {i, shape.next[i]}) offsets[end] += 0.5 * slit_width * left(along);
  }
  Shape opened = shape;
  for (int i = 0; i < shape.size(); ++i)
    opened.points[i] += {shape.circumference(shape.points[i]) > 0 ? offsets[i].x : 0, offsets[i].y};
  return opened;
}

}  // namespace sgbem
