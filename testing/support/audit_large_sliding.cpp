#include <set>

#include "solver/base/text.h"
#include "solver/geometry/outline/polygon.h"
#include "testing/support/audit.h"
#include "testing/support/body_forces.h"
#include "testing/support/sketch.h"

namespace sgbem::test {
namespace {

/// The allowed error of a slip that is computed from nodal positions, as a fraction of that slip.
constexpr double slip_tolerance = 0.1;
/// The allowed error of the energy balance, as a fraction of the sum of the absolute increments of external work plus
/// the largest force times the largest elastic displacement.
constexpr double energy_tolerance = 0.02;
/// The additional error of the energy balance that the manual allows, as a fraction of the viscous dissipation.
constexpr double viscous_tolerance = 0.15;

double increment_of(const History& history, const std::string& name, int step) {
  return history[name][step] - history[name][step - 1];
}

std::set<int> loaded_tags(const Model& model) {
  std::set<int> tags;
  for (const Condition& condition : model.conditions) tags.insert(condition.tag);
  tags.erase(-1);
  return tags;
}

Vec2 force_on(const Outputs& outputs, int tag, int step) {
  const std::string& name = outputs.model.mesh.tags[tag];
  return {outputs.history["ForceX_" + name][step], outputs.history["ForceY_" + name][step]};
}

double friction_of(const Model& model, int number) {
  return number < count(model.setup.contacts) / 4 ? model.pairs[number].friction : model.setup.friction_coefficient;
}

/// Returns a node's slip in one step, relative to its closest point on the opposing side, along its element's tangent.
double slip_of(const Outputs& outputs, int step, const Polylines::Point& point, int element) {
  const Mesh& mesh = outputs.model.mesh;
  const auto place = [&](int at, int node) {
    return mesh.nodes[node].place + outputs.frames[at].boundary[node].displacement;
  };
  const Vec2 now = place(step, point.node);
  std::pair<double, int> nearest{infinity, 0};
  for (const Polylines::Line& line : outputs.contact.lines) {
    const Polylines::Point& other = outputs.contact.points[line.points[0]];
    const auto [a, b] = mesh.elements[line.element].nodes;
    if (other.pair == point.pair && other.side != point.side)
      nearest = std::min(nearest, {distance_to_segment(now, place(step, a), place(step, b)), line.element});
  }
  const int a = mesh.elements[nearest.second].nodes[0];
  const int b = mesh.elements[nearest.second].nodes[1];
  const Vec2 along = place(step, b) - place(step, a);
  const double xi = dot(now - place(step, a), along) / dot(along, along);
  const auto offset = [&](int at) {
    const Vec2 tangent = outputs.placement(at, mesh.elements[element].body).rotate(mesh.elements[element].tangent);
    return dot(place(at, point.node) - lerp(place(at, a), place(at, b), xi), tangent);
  };
  return offset(step) - offset(step - 1);
}

/// Returns the uncertainty of `slip_of`: the step's largest change of elastic displacement, plus the largest product of
/// a body's rotation increment and the length of one of its elements in contact.
double slip_uncertainty(const Outputs& outputs, int step) {
  const Mesh& mesh = outputs.model.mesh;
  const std::array frames{outputs.corotated_frame(step - 1), outputs.corotated_frame(step)};
  double elastic_part = 0;
  double rolled = 0;
  for (int i = 0; i < count(mesh.nodes); ++i) {
    elastic_part =
        std::max(elastic_part, norm(frames[1].boundary[i].displacement - frames[0].boundary[i].displacement));
    if (frames[1].boundary[i].pressure == 0) continue;
    const int body = mesh.nodes[i].body;
    const double rotation = outputs.placement(step, body).angle() - outputs.placement(step - 1, body).angle();
    rolled = std::max(rolled,
                      std::abs(rotation) * mesh.elements[std::max(mesh.nodes[i].before, mesh.nodes[i].after)].length);
  }
  return elastic_part + rolled;
}

/// Returns the apparent slip due to the closing of a gap. The normals of adjacent nodes differ by the element's turning
/// angle, so an approach along one normal has a component along the other's tangent.
double slip_by_closing(const Outputs& outputs, int step, int point, int element) {
  const Mesh::Element& own = outputs.model.mesh.elements[element];
  const double closing = outputs.frames[step - 1].contact[point].gap - outputs.frames[step].contact[point].gap;
  return std::clamp(closing, 0.0, outputs.displacement) * std::abs(own.curvature) * own.length;
}

}  // namespace

/// By Coulomb's law the shear opposes the slip, with the magnitude mu p. So its work must be -mu p |slip|.
std::string audit_large_sliding_laws(const Outputs& outputs, int step) {
  const Mesh& mesh = outputs.model.mesh;
  const Frame& frame = outputs.frames[step];
  // If a suddenly applied displacement reverses within the first step, the net slip does not give the final direction.
  const auto reverses = [&](const Condition& c) {
    return c.is_support() && step == 1 && c.value(0) * (c.value(outputs.history["Time"][1]) - c.value(0)) < 0;
  };
  const bool knows_slip = std::ranges::none_of(outputs.model.conditions, reverses);
  std::array<double, 2> work_deficit{};  // by side
  std::array<double, 2> allowed{};
  const double uncertainty = slip_uncertainty(outputs, step) + audit_tolerance * outputs.displacement;
  for (const Polylines::Line& line : outputs.contact.lines) {
    for (const int p : line.points) {
      const Polylines::Point& point = outputs.contact.points[p];
      const PointResult& now = frame.contact[p];
      if (now.status == Status::bonded) continue;
      const double bound = friction_of(outputs.model, point.pair) * now.pressure;
      const auto fault = [&](const std::string& what) {
        return what + " at " + to_text(mesh.nodes[point.node].position);
      };
      if (!(now.pressure >= 0)) return fault("tension");
      if (now.pressure > 0 && now.status == Status::open) return fault("a status that the pressure belies");
      if (!(std::abs(now.shear) <= bound + audit_tolerance * outputs.pressure)) return fault("too much shear");
      if (now.pressure > 0 && now.gap > audit_tolerance * outputs.displacement) return fault("pressure across a gap");
      if (bound == 0 || outputs.frames[step - 1].contact[p].status == Status::bonded || mesh.nodes[point.node].corner)
        continue;
      const double slip = slip_of(outputs, step, point, line.element);
      for (const int side : {0, 1}) {
        // A single segment has only corner nodes, so the opposing side stands in for it.
        if (side != point.side && !outputs.is_single_segment(point.pair, side)) continue;
        work_deficit[side] += mesh.area(line.element) * (bound * std::abs(slip) + now.shear * slip);
        allowed[side] +=
            mesh.area(line.element) * bound *
            (slip_tolerance * std::abs(slip) + uncertainty + slip_by_closing(outputs, step, p, line.element));
      }
    }
  }
  for (double& work : allowed) work += audit_tolerance * outputs.force * outputs.displacement;
  if (!knows_slip || work_deficit[0] <= allowed[0] || work_deficit[1] <= allowed[1]) return "";
  return "the shear is not that of the slip, by " + to_text(work_deficit[0] / allowed[0]) + " tolerances";
}

std::string audit_large_sliding_equilibrium(const Outputs& outputs, int step) {
  const History& history = outputs.history;
  Vec2 sum;
  for (const int tag : loaded_tags(outputs.model)) sum += force_on(outputs, tag, step);
  for (int body = 0; body < count(outputs.model.mesh.bodies); ++body)
    sum += outputs.placement(step, body).rotate(BodyForces(outputs, step, body).resultant());
  if (outputs.model.mesh.revolved) sum.x = 0;
  if (!(norm(sum) <= large_sliding_tolerance * outputs.force))
    return "the history's forces add up to " + to_text(norm(sum) / outputs.force) + " of the largest";

  const double residual = increment_of(history, "ExternalWork", step) - increment_of(history, "StoredEnergy", step) -
                          increment_of(history, "FrictionDissipation", step) -
                          increment_of(history, "ViscousDissipation", step) - outputs.damage_dissipation(step);
  const double elastic = outputs.force * outputs.displacement + std::abs(history["ExternalWork"].back());
  if (!(std::abs(residual - history["EnergyResidual"][step]) <= audit_tolerance * elastic))
    return "the residual's two forms differ";
  return "";
}

std::string audit_large_sliding_work(const Outputs& outputs, int step) {
  const std::vector<Condition>& conditions = outputs.model.conditions;
  const auto is_nonuniform = [](const Condition& c) { return c.value.varies_in_space(); };  // work unknown
  if (step + 1 < count(outputs.frames) || std::ranges::any_of(conditions, is_nonuniform)) return "";
  const History& history = outputs.history;
  const Mesh& mesh = outputs.model.mesh;
  // The first step may contain a sudden load, whose loading path is not in the history.
  int first = 1;
  while (first < step && outputs.is_ramping_interference(first)) ++first;
  double work = 0;
  double travel = 0;  // the sum of force times path length, which scales the error due to a force's direction
  double scale = outputs.force * outputs.displacement;
  for (int at = first + 1; at <= step; ++at) {
    for (const int tag : loaded_tags(outputs.model)) {
      const std::string& name = mesh.tags[tag];
      Vec2 shift{increment_of(history, "DisplacementX_" + name, at),
                 increment_of(history, "DisplacementY_" + name, at)};
      double part = 0;
      double rotation_path = 0;
      if (contains(history.names, "Moment_" + name)) {
        const int body = mesh.body_with(tag);
        shift = outputs.placement(at, body).shift() - outputs.placement(at - 1, body).shift();
        part = history["Moment_" + name][at] * increment_of(history, "Rotation_" + name, at);
        rotation_path = std::abs(increment_of(history, "Rotation_" + name, at)) * body_diagonal(mesh, body) / 2;
      }
      part += dot(force_on(outputs, tag, at), shift);
      work += part;
      travel += norm(force_on(outputs, tag, at)) * (norm(shift) + rotation_path);
      scale += std::abs(part);
    }
  }
  const auto since_first = [&](const char* name) { return history[name][step] - history[name][first]; };
  // Using the forces at the end of each step underestimates the work by up to the dissipation of a softening bond.
  const double damage = outputs.model.has_bonds() ? since_first("DamageDissipation") : 0;
  work += std::clamp(since_first("ExternalWork") - work, 0.0, damage);
  // The work of body loads, and of a pressure in axisymmetry, cannot be computed from the history's forces.
  const auto has_unlisted_work = [&](const Condition& c) {
    return c.is_body_load() || (mesh.revolved && c.kind == Condition::Kind::pressure);
  };
  if (std::ranges::any_of(conditions, has_unlisted_work)) work = since_first("ExternalWork");
  // Additional work is done when a stiffer contact replaces a broken elastic bond.
  const auto becomes_contact = [](const Pair& pair) {
    return pair.bond && pair.bond->can_break() && std::isfinite(pair.bond->stiffness[0]);
  };
  if (std::ranges::any_of(outputs.model.pairs, becomes_contact)) work = std::max(work, since_first("ExternalWork"));
  if (outputs.model.worn_tags.empty() && !(std::abs(work - since_first("ExternalWork")) <= energy_tolerance * scale))
    return "the history's forces do other work than it says, by " +
           to_text((work - since_first("ExternalWork")) / scale);
  const double left = work - since_first("StoredEnergy") - since_first("FrictionDissipation") -
                      since_first("ViscousDissipation") - damage;
  return left >= -energy_tolerance * scale - large_sliding_tolerance * travel -
                     viscous_tolerance * since_first("ViscousDissipation")
             ? ""
             : "energy comes from nowhere, by " + to_text(left / scale);
}

}  // namespace sgbem::test
