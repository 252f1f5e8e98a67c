#include "solver/analysis/large_sliding/zone_travel.h"

namespace sgbem {
namespace {

/// A material point passes through a zone in this many steps: to meet its peak of stress, to sum its friction, to
/// follow viscosity or wear, and to stick at nearly the place where it first touches.
constexpr double steps_for_peaks = 5;
constexpr double steps_for_friction = 12;
constexpr double steps_for_memory = 40;
constexpr double steps_for_sticking = 100;

/// A zone with less than this fraction of the largest nodal force so far is rounding.
constexpr double least_force = 1e-6;

/// Means over one zone, weighted by force.
struct Means {
  double slip = 0;
  std::array<double, 2> lengths{};  ///< of the elements on its own and on the opposite side
  bool sticks = false;
};

Means means_of(const Mesh& mesh, const ContactState& touch, const Zones::Zone& zone) {
  Means means;
  for (const int i : zone.members) {
    const ContactNode& node = touch.pairing.nodes[i];
    const double weight = touch.force[i] / zone.force;
    const bool swapped =
        mesh.elements[node.element].body != mesh.elements[touch.pairing.nodes[zone.max_force_node].element].body;
    means.slip += weight * touch.slip[i];
    means.lengths[swapped ? 1 : 0] += weight * mesh.elements[node.element].length;
    means.lengths[swapped ? 0 : 1] += weight * mesh.elements[node.opposite].length;
    means.sticks |= touch.status[i] == Status::stick;
  }
  return means;
}

}  // namespace

/// Let the contact move by s_a along its own side and by s_b along the other. Their difference is the slip. Both
/// normals turn alike, so with the curvatures k and the bodies' turns w,
///
///     k_a s_a + w_a = -k_b s_b + w_b.
///
/// Conforming sides leave that open. There the sum of the curvatures is taken as that of Hertz's rollers with the
/// zone's force and length. Flats do not roll, and their slip counts for both sides.
double zone_excess(const MultibodySystem& system, const Pose& old, const LargeSlidingState& now) {
  const Model& model = system.model;
  const ContactState& touch = *now.touch;
  const auto turn_of = [&](int body) { return now.pose.placements[body].angle() - old.placements[body].angle(); };
  double worst = 0;
  for (const Zones::Zone& zone : touch.zones.list(touch.force, touch.status)) {
    if (zone.force < least_force * now.force_scale) continue;
    const ContactNode& node = touch.pairing.nodes[zone.max_force_node];
    const Means means = means_of(model.mesh, touch, zone);
    const auto [a, b] = system.bodies_of(node);
    const std::array elements{node.element, node.opposite};
    const double own = model.mesh.elements[node.element].curvature;
    const double theirs = model.mesh.elements[node.opposite].curvature;
    const double of_hertz = 16 * zone.line_force * inverse_modulus(model, node) / (pi * zone.length * zone.length);
    const double middle = ((own - theirs) / 2 * means.slip - (turn_of(a) - turn_of(b))) /
                          (own == 0 && theirs == 0 ? infinity : std::max(own + theirs, of_hertz));
    std::array travels{std::abs(middle - means.slip / 2), std::abs(middle + means.slip / 2)};
    if (node.tip_slope > 0) {
      const bool own_tip = node.corner < 0 || model.mesh.nodes[node.corner].body == a;
      travels = {own_tip ? 0 : std::abs(means.slip), own_tip ? std::abs(means.slip) : 0};
    }

    const bool wears = model.wear_of(node.element) + model.wear_of(node.opposite) > 0;
    const bool remembers = means.sticks || wears || model.setup.relaxation_time > 0;
    double steps = model.pairs[node.pair].friction > 0 ? steps_for_friction : steps_for_peaks;
    if (remembers) steps = means.sticks ? steps_for_sticking : steps_for_memory;
    for (const int side : {0, 1}) {
      if (!model.needs_nodes(elements[side])) continue;
      worst =
          std::max(worst, travels[side] / std::max(zone.length / steps, means.lengths[side] * (remembers ? 0.5 : 1)));
    }
  }
  return worst;
}

}  // namespace sgbem
