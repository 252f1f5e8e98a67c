#include "solver/post/checks/spin.h"

#include "solver/base/error.h"
#include "solver/base/text.h"

namespace sgbem {
namespace {

const Condition* spin_of(const Model& model, int body) {
  const auto found = std::ranges::find_if(model.conditions, [&](const Condition& c) {
    const bool is_zero = !c.value.varies_in_time() && c.value(0) == 0;
    return c.kind == Condition::Kind::spin && contains(c.bodies, body) && !is_zero;
  });
  return found == model.conditions.end() || model.mesh.revolved ? nullptr : &*found;
}

}  // namespace

double spin_error(const Model& model, int body, const std::function<Vec2(int node)>& displacement) {
  if (spin_of(model, body) == nullptr) return 0;
  const Mesh::Body& range = model.mesh.bodies[body];
  double radius = 0;
  double travel = 0;
  for (int node = range.first_node; node < range.first_node + range.nodes; ++node) {
    radius = std::max(radius, norm(model.mesh.nodes[node].position));
    travel = std::max(travel, norm(displacement(node)));
  }
  return travel / radius;
}

void require_spin_in_place(const Model& model, const std::vector<Placement>& placements, double time) {
  for (int body = 0; body < count(placements); ++body) {
    const auto carried = [&](int node) { return placements[body].displacement(model.mesh.nodes[node].place); };
    if (spin_error(model, body, carried) <= warning_tolerance) continue;
    throw Error(spin_of(model, body)->place + ": " + model.body_name(body) + " has travelled by more than " +
                percent(warning_tolerance) + " of its distance from the origin at t = " + to_text(time) +
                ", but \"spin\" holds only where it was drawn. Draw it where it comes to rest, and leave the turning "
                "itself out of the model.");
  }
}

}  // namespace sgbem
