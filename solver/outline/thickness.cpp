#include "solver/outline/thickness.h"

namespace sgbem {
namespace {

/// An edge that lies this fraction of a body's thickness behind its face is on its far side, and no interference.
constexpr double far_side = 0.9;

}  // namespace

double thickness(const Mesh& mesh, int element) {
  const Vec2 from = mesh.on_chord(element, 0.5);
  const Vec2 inward = -mesh.elements[element].normal;
  const Mesh::Body& body = mesh.bodies[mesh.elements[element].body];
  double least = infinity;
  if (!body.closed()) return least;
  for (int e = body.first_element; e < body.first_element + body.elements; ++e) {
    const double a = cross(inward, mesh.end(e, 0) - from);
    const double b = cross(inward, mesh.end(e, 1) - from);
    if (e == element || a > 0 || b <= 0) continue;
    const double distance = dot(inward, mesh.on_chord(e, a / (a - b)) - from);
    if (distance > 0) least = std::min(least, distance);
  }
  return least;
}

bool is_beyond_body(const Mesh& mesh, int element, double depth) {
  return depth > mesh.tolerance && depth > far_side * thickness(mesh, element);
}

}  // namespace sgbem
