#include "solver/analysis/large_sliding/step_measures.h"

namespace sgbem {
namespace {

/// Returns the vector from a body's pivot to the centre of curvature of its side of a contact, or to the corner if a
/// corner touches. Returns zero if the radius of curvature exceeds the body's radius of gyration.
Vec2 arm_to_curvature_centre(const MultibodySystem& system, const ContactNode& node, int element,
                             const Placement& placement) {
  const Mesh& mesh = system.model.mesh;
  const Mesh::Element& own = mesh.elements[element];
  if (node.corner >= 0 && mesh.nodes[node.corner].body == own.body)
    return placement.rotate(mesh.nodes[node.corner].place - placement.pivot());
  if (node.corner < 0 && node.tip_slope > 0 && element == node.element)
    return placement.rotate(mesh.nodes[node.node].place - placement.pivot());
  if (std::abs(own.curvature) * system.radii[own.body] < 1) return {};
  return placement.rotate(mesh.centre_of_curvature(element) - placement.pivot());
}

/// Returns the work of the loads and supports on the frames' rigid motion. By equilibrium it is minus the work of the
/// contact forces on that motion. If two bodies rotate together, their pivots are taken along arcs rather than chords,
/// so that the bodies do no work on each other. That common rotation is subtracted, since small-strain theory balances
/// moments only approximately. A body that tips over a corner or swings on a pin may rotate far in one step, so the
/// motion of its centre of curvature is not linearised.
double work_on_frames(const MultibodySystem& system, const Sparse& forces, const Pose& old,
                      const LargeSlidingState& now) {
  const ContactState& contact = *now.contact_state;
  const std::vector<Placement>& placements = now.pose.placements;
  const auto rotation_of = [&](int body) { return now.pose.rotation_since(old, body); };
  double work = 0;
  for (int i = 0; i < contact.pairing.size(); ++i) {
    if (contact.force[i] == 0 && tangential_part(contact.force)[i] == 0) continue;
    const ContactNode& node = contact.pairing.nodes[i];
    const auto [a, b] = system.bodies_of(node);
    const double half = common_rotation(rotation_of(a), rotation_of(b)) / 2;
    const Placement to_arc({}, {}, half);
    const double arc_over_chord = half == 0 ? 1 : half / std::sin(half);
    const bool is_one_body = a == b;
    const auto nonlinear_part = [&](int element) {
      const int body = system.model.mesh.elements[element].body;
      const double rotation = is_one_body ? 0 : rotation_of(body) - 2 * half;
      if (rotation == 0) return Vec2{};
      const Vec2 arm = arm_to_curvature_centre(system, node, element, placements[body]);
      return (1 - std::cos(rotation)) * arm + (std::sin(rotation) - rotation) * left(arm);
    };
    const std::array nonlinear{nonlinear_part(node.element), nonlinear_part(node.opposite)};
    for (const int column : {i, contact.pairing.tangential_row(i)}) {
      for (Sparse::InnerIterator force(forces, column); force; ++force) {
        const int body = system.model.mesh.nodes[force.row() / 2].body;
        const Placement& placement = placements[body];
        const Motion motion{placement.pivot() + placement.shift(),
                            arc_over_chord * to_arc.rotate(placement.shift() - old.placements[body].shift()),
                            rotation_of(body)};
        const Vec2 position = vector_at(now.contact_force_pose().positions, force.row() / 2);
        work -= contact.force[column] * force.value() *
                (motion.at(position) - 2 * half * left(position) +
                 nonlinear[body == a ? 0 : 1])[static_cast<int>(force.row() % 2)];
      }
    }
  }
  return work;
}

/// The work is force * d(integral of displacement) for a body force, and -(integral of stress trace) * d(expansion).
double work_of_body_loads(const BodyLoads& loads, const LargeSlidingState& old, const LargeSlidingState& now) {
  const Vector before = loads.conjugates(old.pose.displacement, old.elastic_intensities);
  const Vector change = loads.conjugates(now.pose.displacement, now.elastic_intensities) - before;
  double work = 0;
  for (Eigen::Index k = 0; k < now.intensities.size(); ++k) {
    work += BodyLoads::is_expansion(k) ? (before[k] + change[k] / now.viscous_factor) *
                                             (now.elastic_intensities[k] - old.elastic_intensities[k])
                                       : now.intensities[k] * change[k];
  }
  return work;
}

}  // namespace

Energies large_sliding_energies(const MultibodySystem& system, const Sparse& forces, const LargeSlidingState& old,
                                const LargeSlidingState& now, const LawEnergies& laws) {
  const Vector change = now.pose.displacement - old.pose.displacement;
  const BodyLoads& body_loads = system.body_loads;
  const auto twice_energy = [&](const Vector& displacement, const Vector& nodal_forces, const Vector& intensities) {
    return std::max(0.0,
                    displacement.dot(nodal_forces) + body_loads.twice_energy_correction(displacement, intensities));
  };
  const double stored =
      twice_energy(now.pose.displacement, now.elastic_forces, now.elastic_intensities) / 2 + now.contact_state->stored;
  const double viscous = (1 / now.viscous_factor - 1) * twice_energy(change, now.elastic_forces - old.elastic_forces,
                                                                     now.elastic_intensities - old.elastic_intensities);
  const double work = (now.loads + now.reaction).dot(change) + work_of_body_loads(body_loads, old, now) +
                      work_on_frames(system, forces, old.pose, now) + laws.work;
  return {.stored = stored,
          .friction = old.energies.friction + laws.friction,
          .viscous = old.energies.viscous + viscous,
          .work = old.energies.work + work,
          .residual = work - (stored - old.energies.stored) - laws.friction - viscous - laws.damage,
          .damage = old.energies.damage + laws.damage};
}

}  // namespace sgbem
