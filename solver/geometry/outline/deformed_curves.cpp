#include "solver/geometry/outline/deformed_curves.h"

#include "solver/geometry/outline/polygon.h"

namespace sgbem {
namespace {

/// Whether a point is outside a closed body's polygon, and too far from each chord to be inside the curve over it.
bool is_clearly_outside(const Mesh& mesh, const DeformedCurves& curves, const BoxTree& tree, int body, Vec2 point) {
  int winding_number = 0;
  bool is_near_chord = false;
  tree.trace(point, sweep_direction, infinity, [&](int item) {
    const int e = mesh.bodies[body].first_element + item;
    const Vec2 from = curves.place(mesh.elements[e].nodes[0]);
    const Vec2 to = curves.place(mesh.elements[e].nodes[1]);
    const auto along_ray = [&](Vec2 p) {
      return Vec2{dot(sweep_direction, p - point), cross(sweep_direction, p - point)};
    };
    winding_number += winding_contribution({}, along_ray(from), along_ray(to));
    is_near_chord |= distance_to_segment(point, from, to) <= curves.span(e).sag();
  });
  return winding_number == 0 && !is_near_chord;
}

}  // namespace

DeformedCurves::DeformedCurves(const Mesh& mesh, std::vector<Vec2> places) : mesh_(mesh), places_(std::move(places)) {
  spans_.reserve(mesh.elements.size());
  boxes_.reserve(mesh.elements.size());
  for (const Mesh::Element& element : mesh.elements) {
    boxes_.push_back(spans_.emplace_back(places_[element.nodes[0]], places_[element.nodes[1]], element.tilts).bounds());
  }
  normal_variation_.resize(mesh.elements.size());
  for (int e = 1; e < count(mesh.elements); ++e)
    normal_variation_[e] = normal_variation_[e - 1] + norm(mesh.elements[e].normal - mesh.elements[e - 1].normal);
  for (const Mesh::Body& body : mesh.bodies) {
    const auto first = boxes_.begin() + body.first_element;
    trees_.emplace_back(std::vector<Box>(first, first + body.elements));
  }
}

DeformedCurves::Nearest DeformedCurves::nearest(Vec2 point, int body, double radius,
                                                const std::function<bool(int)>& filter, Vec2 back) const {
  Nearest found;
  Vec2 apart;
  const int offset = mesh_.bodies[body].first_element;
  const auto faces_back = [&](int first, int end) {
    return dot(back, mesh_.elements[offset + first].normal) >
           normal_variation_[offset + end - 1] - normal_variation_[offset + first];
  };
  const auto visit = [&](int item) {
    const int e = offset + item;
    if (mesh_.is_on_axis(e) || (filter && !filter(e))) return;
    const double foot = spans_[e].foot(point);
    const double xi = std::clamp(foot, 0.0, 1.0);
    const Vec2 separation = point - spans_[e].at(xi);
    if (!(norm(separation) < radius)) return;
    apart = separation;
    radius = norm(separation);
    found = {e, xi, radius, {}, foot != xi};
  };
  trees_[body].search(point, radius, visit, faces_back);
  if (found.element < 0) return found;
  found.normal = spans_[found.element].normal(found.xi);
  const Mesh::Node& end = mesh_.nodes[mesh_.elements[found.element].nodes[found.xi > 0.5 ? 1 : 0]];
  found.past_corner = found.past_corner && end.corner && mesh_.circumference(found.element, found.xi) > 0;
  // A point whose closest point is a convex corner lies outside the body. For a concave corner it lies inside.
  const bool behind = found.past_corner ? end.turn < 0 : dot(apart, found.normal) < 0;
  // The normal of a jagged edge tells the side only for points close to it, so the winding number must agree.
  const bool has_inside = mesh_.bodies[body].closed() && !filter;
  if (behind && !(has_inside && is_clearly_outside(mesh_, *this, trees_[body], body, point)))
    found.distance = -found.distance;
  return found;
}

}  // namespace sgbem
