#include "solver/geometry/outline/thickness.h"

#include "solver/base/parallel.h"
#include "solver/geometry/box_tree.h"

namespace sgbem {
namespace {

/// An edge that lies this fraction of a body's thickness behind its face is on its far side, and no interference.
constexpr double far_side = 0.9;

constexpr int elements_at_once = 2048;

/// Takes `other` as the far side of `element`, if it is nearer than the one so far. The other face of a crack is none.
void consider(const Mesh& mesh, int element, int other, FarSide& found) {
  const Vec2 from = mesh.on_chord(element, 0.5);
  const Vec2 inward = -mesh.elements[element].normal;
  const double a = cross(inward, mesh.end(other, 0) - from);
  const double b = cross(inward, mesh.end(other, 1) - from);
  if (other == element || a > 0 || b <= 0) return;
  const double distance = dot(inward, mesh.on_chord(other, a / (a - b)) - from);
  if (distance > mesh.tolerance && distance < found.thickness) found = {other, distance};
}

}  // namespace

double thickness(const Mesh& mesh, int element) {
  const Mesh::Body& body = mesh.bodies[mesh.elements[element].body];
  FarSide found;
  for (int e = 0; e < body.elements && body.closed(); ++e) consider(mesh, element, body.first_element + e, found);
  return found.thickness;
}

std::vector<FarSide> far_sides(const Mesh& mesh) {
  std::vector<FarSide> all(mesh.elements.size());
  for (const Mesh::Body& body : mesh.bodies) {
    if (!body.closed()) continue;
    std::vector<Box> boxes(body.elements);
    for (int e = 0; e < body.elements; ++e) {
      for (const int end : {0, 1}) boxes[e].add(mesh.end(body.first_element + e, end));
    }
    const BoxTree tree(boxes);
    in_batches(body.elements, elements_at_once, [&](int k) {
      const int e = body.first_element + k;
      tree.trace(mesh.on_chord(e, 0.5), -mesh.elements[e].normal, all[e].thickness,
                 [&](int other) { consider(mesh, e, body.first_element + other, all[e]); });
    });
  }
  return all;
}

bool is_beyond_body(const Mesh& mesh, int element, double depth) {
  return depth > mesh.tolerance && depth > far_side * thickness(mesh, element);
}

bool Depths::is_beyond_body(int element, double depth) {
  constexpr int few = 200;
  if (depth <= mesh_.tolerance) return false;
  if (++asked_ == few) all_ = far_sides(mesh_);
  return depth > far_side * (all_.empty() ? thickness(mesh_, element) : all_[element].thickness);
}

}  // namespace sgbem
