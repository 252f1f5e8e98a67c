#include "solver/geometry/solid/search.h"

namespace sgbem::solid {
namespace {

/// A closest point lies on an edge if a barycentric coordinate is below this.
constexpr double on_edge_tolerance = 1e-7;

std::vector<Box3> boxes_of(const Mesh& mesh, const std::vector<int>& elements) {
  std::vector<Box3> boxes;
  boxes.reserve(elements.size());
  for (const int e : elements) boxes.push_back(mesh.elements[e].shape.box());
  return boxes;
}

}  // namespace

SurfaceSearch::SurfaceSearch(const Mesh& mesh, std::vector<int> elements)
    : mesh_(mesh), elements_(std::move(elements)), tree_(boxes_of(mesh, elements_)) {}

SurfaceSearch::Hit SurfaceSearch::closest(Vec3 point, double radius, const std::function<bool(int)>& accepts) const {
  Hit best;
  within(point, radius, [&](int e) {
    const Mesh::Element& element = mesh_.elements[e];
    const std::array flat{mesh_.nodes[element.nodes[0]], mesh_.nodes[element.nodes[1]], mesh_.nodes[element.nodes[2]]};
    if (norm(on_flat(flat, closest_on_flat(flat, point)) - point) - element.shape.sag() > radius) return;
    if (accepts && !accepts(e)) return;
    const Vec2 at = element.shape.closest(point);
    if (const double distance = norm(element.shape.at(at) - point); distance <= radius)
      best = {{e, at}, radius = distance};
  });
  return best;
}

/// At an edge or a corner, the sign is that of the angle-weighted pseudonormal; see J. A. Baerentzen and H. Aanaes,
/// IEEE Transactions on Visualization and Computer Graphics 11 (2005) 243-253.
SurfaceSearch::Hit SurfaceSearch::signed_closest(Vec3 point, double radius) const {
  Hit hit = closest(point, radius);
  if (hit.element < 0) return hit;
  const Vec3 foot = mesh_.position(hit);
  Vec3 normal = mesh_.normal(hit);
  if (std::min({hit.at.x, hit.at.y, 1 - hit.at.x - hit.at.y}) < on_edge_tolerance) {
    const double reach = on_edge_tolerance * mesh_.elements[hit.element].radius;
    normal = {};
    within(foot, reach, [&](int e) {
      const Mesh::Element& element = mesh_.elements[e];
      const Location own{e, element.shape.closest(foot)};
      if (norm(mesh_.position(own) - foot) > 4 * reach) return;
      double angle = pi;
      for (int k = 0; k < 3; ++k) {
        const auto to = [&](int corner) { return mesh_.nodes[element.nodes[corner % 3]] - foot; };
        if (norm(to(k)) <= 4 * reach) angle = angle_between(to(k + 1), to(k + 2));
      }
      normal += angle * mesh_.normal(own);
    });
  }
  hit.distance = std::copysign(hit.distance, dot(point - foot, normal));
  return hit;
}

double SurfaceSearch::depth(const Location& place) const {
  const Vec3 origin = mesh_.position(place);
  const Vec3 inward = -mesh_.normal(place);
  double depth = infinity;
  within(origin, depth, [&](int e) {
    const Mesh::Element& element = mesh_.elements[e];
    if (e == place.element || norm(tangential(element.centre() - origin, inward)) > element.radius) return;
    for (int sub = 0; sub < 4; ++sub) {
      const std::array<Vec3, 3> corners = corners_of(mesh_, e, sub);
      if (dot(area_vector(corners), inward) <= 0) continue;
      if (const double distance = crossing(corners, origin, inward); distance > mesh_.tolerance)
        depth = std::min(depth, distance);
    }
  });
  return depth;
}

}  // namespace sgbem::solid
