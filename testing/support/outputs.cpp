#include "testing/support/outputs.h"
#include "solver/geometry/outline/area_properties.h"
#include "testing/support/body_forces.h"

namespace sgbem::test {

Outputs::Outputs(const Solution& solution)
    : model(solution.model()),
      history(solution.history()),
      contact(solution.contact()),
      warnings(solution.warnings()),
      failure(solution.failure()) {
  for (const double time : history["Time"]) frames.push_back(solution.frame(time).value());
  for (int step = 0; step < count(frames); ++step) {
    const Frame frame = corotated_frame(step);
    for (const PointResult& point : frame.boundary) displacement = std::max(displacement, norm(point.displacement));
    // Without any strain, the rigid-body motion sets the scale of round-off.
    for (const PointResult& point : frames[step].boundary)
      displacement = std::max(displacement, audit_tolerance * norm(point.displacement));
    for (const PointResult& point : frame.contact)
      pressure =
          std::max({pressure, std::abs(point.pressure), point.status == Status::bonded ? std::abs(point.shear) : 0});
    double total = 0;
    for (int e = 0; e < count(frame.tractions); ++e) total += norm(frame.tractions[e]) * model.mesh.area(e);
    for (int body = 0; body < count(model.mesh.bodies) && model.has_body_loads(); ++body) {
      const BodyForces volume(*this, step, body);
      if (volume.largest_force > 0)
        total += volume.largest_force * area_properties(model.mesh, body).volume(model.mesh);
    }
    force = std::max(force, total);
  }
  for (int node = 0; node < count(model.mesh.nodes); ++node)
    circumference = std::max(circumference, model.mesh.circumference(node));
  // An unstrained body has forces at the level of round-off, which also need a scale.
  for (const Material& material : model.materials) {
    force = std::max(force, audit_tolerance * material.shear_modulus * circumference * displacement);
  }
}

Placement Outputs::placement(int step, int body) const {
  if (frames[step].placements.empty()) return {};
  const Placement& own = frames[step].placements[body];
  return {own.pivot() - model.mesh.origin, own.shift(), own.angle()};
}

Frame Outputs::corotated_frame(int step) const {
  Frame frame = frames[step];
  for (int body = 0; body < count(frame.placements); ++body) {
    const Mesh::Body& range = model.mesh.bodies[body];
    const Placement own = placement(step, body);
    for (int i = range.first_node; i < range.first_node + range.nodes; ++i) {
      for (Vec2* field : {&frame.boundary[i].displacement, &frame.boundary[i].fictitious})
        *field = own.rotate_back(*field - own.displacement(model.mesh.nodes[i].place));
      frame.nodal_forces[i] = own.rotate_back(frame.nodal_forces[i]);
    }
    for (int e = range.first_element; e < range.first_element + range.elements; ++e)
      frame.tractions[e] = own.rotate_back(frame.tractions[e]);
  }
  return frame;
}

double Outputs::distance_to_corner(const Polylines::Point& point) const {
  double min_distance = infinity;
  for (const Polylines::Point& other : contact.points) {
    const Mesh::Node& node = model.mesh.nodes[other.node];
    if (node.corner && other.pair == point.pair)
      min_distance = std::min(min_distance, norm(node.place - model.mesh.nodes[point.node].place));
  }
  return min_distance;
}

bool Outputs::is_single_segment(int row, int side) const {
  return std::ranges::any_of(contact.points, [&](const Polylines::Point& point) {
    return point.pair == row && point.side == side &&
           model.mesh.bodies[model.mesh.nodes[point.node].body].elements == 1;
  });
}

double Outputs::damage_dissipation(int step) const {
  return model.has_bonds() ? history["DamageDissipation"][step] - history["DamageDissipation"][step - 1] : 0;
}

bool Outputs::is_ramping_interference(int step) const {
  const Setup& setup = model.setup;
  const std::vector<PointResult>& start = frames[0].contact;
  return model.is_large_sliding() && setup.relaxation_time > 0 && setup.initial_state == InitialState::unloaded &&
         history["Time"][step] < setup.output_time(1) &&
         std::ranges::any_of(start, [](const PointResult& point) { return point.gap < 0; });
}

bool Outputs::has_contact() const {
  double softest = infinity;
  for (const Material& material : model.materials) {
    if (!material.rigid()) softest = std::min(softest, material.shear_modulus);
  }
  for (int c = 0; c < count(history.names); ++c) {
    const std::vector<double>& column = history.columns[c];
    if (history.names[c].starts_with("NormalForce") &&
        *std::ranges::max_element(column) > 1e-9 * softest * displacement)
      return true;
  }
  return false;
}

bool Outputs::has_warning(const std::string& words) const {
  return std::ranges::any_of(warnings,
                             [&](const std::string& warning) { return warning.find(words) != std::string::npos; });
}

}  // namespace sgbem::test
