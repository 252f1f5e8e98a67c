#include "solver/analysis/large_sliding/step_measures.h"

namespace sgbem {
namespace {

/// The number of steps in which a material point crosses a frictionless contact zone, to capture its peak stress.
constexpr double steps_for_peaks = 5;
/// The number of steps in which a material point crosses a frictional contact zone, to integrate the frictional work.
constexpr double steps_for_friction = 12;
/// The number of steps in which a material point crosses a contact zone with viscosity or wear, to integrate either.
constexpr double steps_for_history = 40;
/// The number of steps in which a material point crosses a sticking contact zone, to locate where it first sticks.
constexpr double steps_for_sticking = 100;
/// A zone whose force is below this fraction of the largest nodal force so far is round-off, and is ignored.
constexpr double min_zone_force = 1e-6;

/// Averages over one contact zone, weighted by the normal force.
struct ZoneAverages {
  double slip = 0;
  std::array<double, 2> lengths{};  ///< the element lengths on the zone's own side and on the opposite side
  bool sticks = false;
};

ZoneAverages averages_of(const Mesh& mesh, const ContactState& contact, const Zones::Zone& zone) {
  ZoneAverages averages;
  for (const int i : zone.members) {
    const ContactNode& node = contact.pairing.nodes[i];
    const double weight = contact.force[i] / zone.force;
    const bool swapped =
        mesh.elements[node.element].body != mesh.elements[contact.pairing.nodes[zone.max_force_node].element].body;
    averages.slip += weight * contact.slip[i];
    averages.lengths[swapped ? 1 : 0] += weight * mesh.elements[node.element].length;
    averages.lengths[swapped ? 0 : 1] += weight * mesh.elements[node.opposite].length;
    averages.sticks |= contact.status[i] == Status::stick;
  }
  return averages;
}

}  // namespace

/// Let the contact travel by s_a along its own side and by s_b along the other; their difference is the slip. Both
/// normals rotate equally, so with the curvatures k and the bodies' rotation increments w,
///
///     k_a s_a + w_a = -k_b s_b + w_b.
///
/// For conforming surfaces k_a + k_b = 0 and the travel is indeterminate, so the sum is at least that of Hertzian
/// cylinders with the zone's force and length. Two flat surfaces do not roll, and each is assigned half of the slip.
double zone_travel_ratio(const MultibodySystem& system, const Pose& old, const LargeSlidingState& now) {
  const Model& model = system.model;
  const ContactState& contact = *now.contact_state;
  double largest = 0;
  for (const Zones::Zone& zone : contact.zones.list(contact.force, contact.status)) {
    if (zone.force < min_zone_force * now.force_scale) continue;
    const ContactNode& node = contact.pairing.nodes[zone.max_force_node];
    const ZoneAverages averages = averages_of(model.mesh, contact, zone);
    const auto [a, b] = system.bodies_of(node);
    const std::array elements{node.element, node.opposite};
    const double own = model.mesh.elements[node.element].curvature;
    const double opposite = model.mesh.elements[node.opposite].curvature;
    const double hertz_curvature =
        16 * zone.line_force * inverse_modulus(model, node) / (pi * zone.length * zone.length);
    const double rolling = now.pose.rotation_since(old, a) - now.pose.rotation_since(old, b);
    const double mean_travel = ((own - opposite) / 2 * averages.slip - rolling) /
                               (own == 0 && opposite == 0 ? infinity : std::max(own + opposite, hertz_curvature));
    std::array travels{std::abs(mean_travel - averages.slip / 2), std::abs(mean_travel + averages.slip / 2)};
    if (node.tip_slope > 0) {
      const bool own_tip = node.corner < 0 || model.mesh.nodes[node.corner].body == a;
      travels = {own_tip ? 0 : std::abs(averages.slip), own_tip ? std::abs(averages.slip) : 0};
    }

    const bool wears = model.wear_of(node.element) + model.wear_of(node.opposite) > 0;
    const bool has_history = averages.sticks || wears || model.setup.relaxation_time > 0;
    double steps = model.pairs[node.pair].friction > 0 ? steps_for_friction : steps_for_peaks;
    if (has_history) steps = averages.sticks ? steps_for_sticking : steps_for_history;
    for (const int side : {0, 1}) {
      if (!model.needs_nodes(elements[side])) continue;
      largest = std::max(
          largest, travels[side] / std::max(zone.length / steps, averages.lengths[side] * (has_history ? 0.5 : 1)));
    }
  }
  return largest;
}

}  // namespace sgbem
