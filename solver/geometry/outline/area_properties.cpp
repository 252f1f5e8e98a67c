#include "solver/geometry/outline/area_properties.h"

namespace sgbem {

/// Uses series in the half angle for the area and centroid of a circular segment. The centroid of a disc must be at its
/// centre on any mesh, or a body force would exert a spurious moment.
AreaProperties circular_segment(const Mesh& mesh, int element) {
  const Mesh::Element& own = mesh.elements[element];
  const double square = std::pow(own.length * own.curvature / 2, 2);
  const Vec2 middle = mesh.on_chord(element, 0.5);
  return {std::pow(own.length, 3) * own.curvature / 12 * (1 + square * (0.3 + square * 9 / 56)),
          middle + 0.4 * (1 + square / 70) * (mesh.on_arc(element, 0.5) - middle), own.body};
}

AreaProperties area_properties(const Mesh& mesh, int body) {
  const Mesh::Body& range = mesh.bodies[body];
  const Vec2 base = mesh.nodes[range.first_node].place;
  Vec2 moment;
  double area = 0;
  for (int e = range.first_element; e < range.first_element + range.elements; ++e) {
    const Vec2 a = mesh.end(e, 0) - base;
    const Vec2 b = mesh.end(e, 1) - base;
    const AreaProperties sliver = circular_segment(mesh, e);
    moment += cross(a, b) / 6 * (a + b) + sliver.area * (sliver.centroid - base);
    area += cross(a, b) / 2 + sliver.area;
  }
  return {area, base + moment / area, body};
}

}  // namespace sgbem
