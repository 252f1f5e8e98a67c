#include "testing/support/outputs.h"
#include "solver/geometry/outline/bulk.h"
#include "testing/support/volume.h"

namespace sgbem::test {

Outputs::Outputs(const Solution& solution)
    : model(solution.model()),
      history(solution.history()),
      contact(solution.contact()),
      warnings(solution.warnings()),
      failure(solution.failure()) {
  for (const double time : history["Time"]) frames.push_back(solution.frame(time).value());
  for (int step = 0; step < count(frames); ++step) {
    const Frame frame = in_own_axes(step);
    for (const PointResult& point : frame.boundary) displacement = std::max(displacement, norm(point.displacement));
    // If all bodies only move, their motion gives the scale of rounding.
    for (const PointResult& point : frames[step].boundary)
      displacement = std::max(displacement, audit_tolerance * norm(point.displacement));
    for (const PointResult& point : frame.contact)
      pressure =
          std::max({pressure, std::abs(point.pressure), point.status == Status::bonded ? std::abs(point.shear) : 0});
    double total = 0;
    for (int e = 0; e < count(frame.tractions); ++e) total += norm(frame.tractions[e]) * model.mesh.area(e);
    for (int body = 0; body < count(model.mesh.bodies) && model.has_body_loads(); ++body) {
      const Volume volume(*this, step, body);
      if (volume.largest_force > 0) total += volume.largest_force * bulk_of(model.mesh, body).volume(model.mesh);
    }
    force = std::max(force, total);
  }
  for (int node = 0; node < count(model.mesh.nodes); ++node)
    circumference = std::max(circumference, model.mesh.circumference(node));
  // A body that only moves has forces of the size of rounding, and they need a scale too.
  for (const Material& material : model.materials) {
    force = std::max(force, audit_tolerance * material.shear_modulus * circumference * displacement);
  }
}

Placement Outputs::placement(int step, int body) const {
  if (frames[step].placements.empty()) return {};
  const Placement& own = frames[step].placements[body];
  return {own.pivot() - model.mesh.origin, own.shift(), own.angle()};
}

Frame Outputs::in_own_axes(int step) const {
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

double Outputs::to_corner(const Polylines::Point& point) const {
  double least = infinity;
  for (const Polylines::Point& other : contact.points) {
    const Mesh::Node& node = model.mesh.nodes[other.node];
    if (node.corner && other.pair == point.pair)
      least = std::min(least, norm(node.place - model.mesh.nodes[point.node].place));
  }
  return least;
}

bool Outputs::is_single_segment(int row, int side) const {
  return std::ranges::any_of(contact.points, [&](const Polylines::Point& point) {
    return point.pair == row && point.side == side &&
           model.mesh.bodies[model.mesh.nodes[point.node].body].elements == 1;
  });
}

double Outputs::damage_in(int step) const {
  return model.has_bonds() ? history["DamageDissipation"][step] - history["DamageDissipation"][step - 1] : 0;
}

bool Outputs::is_fitting(int step) const {
  const Setup& setup = model.setup;
  const std::vector<PointResult>& start = frames[0].contact;
  return model.is_large_sliding() && setup.relaxation_time > 0 && setup.initial_state == InitialState::unloaded &&
         history["Time"][step] < setup.output_time(1) &&
         std::any_of(start.begin(), start.end(), [](const PointResult& point) { return point.gap < 0; });
}

bool Outputs::touches() const {
  double softest = infinity;
  for (const Material& material : model.materials) {
    if (!material.rigid()) softest = std::min(softest, material.shear_modulus);
  }
  for (int c = 0; c < count(history.names); ++c) {
    const std::vector<double>& column = history.columns[c];
    if (history.names[c].starts_with("NormalForce") &&
        *std::max_element(column.begin(), column.end()) > 1e-9 * softest * displacement)
      return true;
  }
  return false;
}

bool Outputs::warned_of(const std::string& words) const {
  return std::any_of(warnings.begin(), warnings.end(),
                     [&](const std::string& warning) { return warning.find(words) != std::string::npos; });
}

}  // namespace sgbem::test
