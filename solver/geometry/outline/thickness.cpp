#include "solver/geometry/outline/thickness.h"

#include "solver/base/parallel.h"
#include "solver/geometry/box_tree.h"

namespace sgbem {
namespace {

/// An edge deeper behind an element than this fraction of the local thickness is beyond the body, not penetrating it.
constexpr double far_side_fraction = 0.9;
constexpr int ray_batch_size = 2048;  ///< elements per parallel task

/// Updates `found` if the inward ray from `element` hits `other` sooner. Ignores the coincident face of a crack.
void update_far_side(const Mesh& mesh, int element, int other, FarSide& found) {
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
  for (int e = 0; e < body.elements && body.closed(); ++e)
    update_far_side(mesh, element, body.first_element + e, found);
  return found.thickness;
}

std::vector<FarSide> far_sides(const Mesh& mesh) {
  std::vector<FarSide> all(mesh.elements.size());
  for (const Mesh::Body& body : mesh.bodies) {
    if (!body.closed()) continue;
    std::vector<Box> boxes(body.elements);
    for (int e = 0; e < body.elements; ++e)
      boxes[e] = segment_box(mesh.end(body.first_element + e, 0), mesh.end(body.first_element + e, 1));
    const BoxTree tree(boxes);
    parallel_for_batched(body.elements, ray_batch_size, [&](int k) {
      const int e = body.first_element + k;
      tree.trace(mesh.on_chord(e, 0.5), -mesh.elements[e].normal, all[e].thickness,
                 [&](int other) { update_far_side(mesh, e, body.first_element + other, all[e]); });
    });
  }
  return all;
}

bool is_beyond_body(const Mesh& mesh, int element, double depth) {
  return depth > mesh.tolerance && depth > far_side_fraction * thickness(mesh, element);
}

bool ThicknessCache::is_beyond_body(int element, double depth) {
  constexpr int min_cached_queries = 200;  // from this query on, computing all thicknesses is cheaper
  if (depth <= mesh_.tolerance) return false;
  if (++queries_ == min_cached_queries) all_ = far_sides(mesh_);
  return depth > far_side_fraction * (all_.empty() ? thickness(mesh_, element) : all_[element].thickness);
}

}  // namespace sgbem
