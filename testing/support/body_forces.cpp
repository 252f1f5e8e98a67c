#include "testing/support/body_forces.h"

#include "solver/base/gauss.h"

namespace sgbem::test {

double body_load(const Model& model, int body, Condition::Kind kind, double time) {
  double sum = 0;
  for (const Condition& row : model.conditions)
    sum += row.kind == kind && contains(row.bodies, body) ? row.value(time) : 0;
  return sum;
}

/// The domain is covered by a fan of signed curved triangles from the body's first node, one for each element.
BodyForces::BodyForces(const Outputs& outputs, int step, int body) {
  using Kind = Condition::Kind;
  const Mesh& mesh = outputs.model.mesh;
  const Mesh::Body& range = mesh.bodies[body];
  const auto load = [&](Kind kind) { return body_load(outputs.model, body, kind, outputs.history["Time"][step]); };
  const Vec2 weight = outputs.placement(step, body).rotate_back({load(Kind::bx), load(Kind::by)});
  const double spin = load(Kind::spin);
  const Vec2 base = mesh.nodes[range.first_node].place;
  for (int e = range.first_element; e < range.first_element + range.elements && (weight != Vec2{} || spin != 0); ++e) {
    for (const GaussPoint along : gauss_rule(4)) {
      constexpr double shift = 1e-4;
      const Vec2 arm = mesh.on_arc(e, along.xi) - base;
      const Vec2 tangent = (mesh.on_arc(e, along.xi + shift) - mesh.on_arc(e, along.xi - shift)) / (2 * shift);
      for (const GaussPoint out : gauss_rule(3)) {
        const Vec2 place = base + out.xi * arm;
        const Vec2 position = mesh.origin + place;
        const Vec2 force = weight + spin * Vec2{position.x, mesh.revolved ? 0 : position.y};
        points_.push_back({place, along.weight * out.weight * out.xi * cross(arm, tangent) *
                                      mesh.circumference_at(place, body) * force});
        largest_force = std::max(largest_force, norm(force));
      }
    }
  }
}

double BodyForces::work_on(const std::function<Vec2(Vec2)>& displacement) const {
  double work = 0;
  for (const auto& [place, force] : points_) work += dot(force, displacement(place));
  return work;
}

}  // namespace sgbem::test
