#include "solver/analysis/large_sliding/energy.h"

#include "solver/base/contact_components.h"

namespace sgbem {
namespace {

/// The centre about which a body's side of a contact is round: a corner, or that of a curve that is tight beside the
/// body. It is given from the body's pivot, and is zero if there is none.
Vec2 arm_of_centre(const MultibodySystem& system, const ContactNode& node, int element, const Placement& placement) {
  const Mesh& mesh = system.model.mesh;
  const Mesh::Element& own = mesh.elements[element];
  if (node.corner >= 0 && mesh.nodes[node.corner].body == own.body)
    return placement.rotate(mesh.nodes[node.corner].place - placement.pivot());
  if (node.corner < 0 && node.tip_slope > 0 && element == node.element)
    return placement.rotate(mesh.nodes[node.node].place - placement.pivot());
  if (std::abs(own.curvature) * system.radii[own.body] < 1) return {};
  return placement.rotate(mesh.centre_of_curvature(element) - placement.pivot());
}

/// The loads and supports on a frame balance the contact forces, and so do the opposite of their work on its motion.
/// Where two bodies turn together, their pivots move along arcs and not along chords, and so do no work on each other.
/// That common turn is taken out, since small strains balance the moments only nearly. A body that tips over a corner
/// or swings on a pin may turn far in a step, so that centre's motion is taken exactly.
double work_on_frames(const MultibodySystem& system, const Sparse& forces, const Pose& old,
                      const LargeSlidingState& now) {
  const ContactState& touch = *now.touch;
  const std::vector<Placement>& placements = now.pose.placements;
  const auto turn_of = [&](int body) { return placements[body].angle() - old.placements[body].angle(); };
  double work = 0;
  for (int i = 0; i < touch.pairing.size(); ++i) {
    if (touch.force[i] == 0 && tangential_part(touch.force)[i] == 0) continue;
    const auto [a, b] = system.bodies_of(touch.pairing.nodes[i]);
    const double half = common_rotation(turn_of(a), turn_of(b)) / 2;
    const Placement to_arc({}, {}, half);
    const double stretch = half == 0 ? 1 : half / std::sin(half);
    const bool is_one_body = a == b;
    const auto beyond_linear = [&](int element) {
      const int body = system.model.mesh.elements[element].body;
      const double turn = is_one_body ? 0 : turn_of(body) - 2 * half;
      if (turn == 0) return Vec2{};
      const Vec2 arm = arm_of_centre(system, touch.pairing.nodes[i], element, placements[body]);
      return (1 - std::cos(turn)) * arm + (std::sin(turn) - turn) * left(arm);
    };
    const std::array beyond{beyond_linear(touch.pairing.nodes[i].element),
                            beyond_linear(touch.pairing.nodes[i].opposite)};
    for (const int column : {i, touch.pairing.tangential_row(i)}) {
      for (Sparse::InnerIterator force(forces, column); force; ++force) {
        const int body = system.model.mesh.nodes[force.row() / 2].body;
        const Placement& placement = placements[body];
        const Motion motion{placement.pivot() + placement.shift(),
                            stretch * to_arc.rotate(placement.shift() - old.placements[body].shift()), turn_of(body)};
        const Vec2 place = vector_at(now.of_contact_forces().places, force.row() / 2);
        work -=
            touch.force[column] * force.value() *
            (motion.at(place) - 2 * half * left(place) + beyond[body == a ? 0 : 1])[static_cast<int>(force.row() % 2)];
      }
    }
  }
  return work;
}

/// A force works on the change of its conjugate, and an expansion's conjugate works on the change of that.
double work_of_body_loads(const BodyLoads& loads, const LargeSlidingState& old, const LargeSlidingState& now) {
  const Vector before = loads.conjugates(old.pose.displacement, old.elastic_intensities);
  const Vector change = loads.conjugates(now.pose.displacement, now.elastic_intensities) - before;
  double work = 0;
  for (Eigen::Index level = 0; level < now.intensities.size(); ++level) {
    work += BodyLoads::is_expansion(level) ? (before[level] + change[level] / now.viscous_factor) *
                                                 (now.elastic_intensities[level] - old.elastic_intensities[level])
                                           : now.intensities[level] * change[level];
  }
  return work;
}

}  // namespace

Energies sliding_energies(const MultibodySystem& system, const Sparse& forces, const LargeSlidingState& old,
                          const LargeSlidingState& now, const LawEnergies& laws) {
  const Vector change = now.pose.displacement - old.pose.displacement;
  const BodyLoads& body_loads = system.body_loads;
  const auto twice_energy = [&](const Vector& displacement, const Vector& nodal_forces, const Vector& intensities) {
    return std::max(0.0,
                    displacement.dot(nodal_forces) + body_loads.twice_energy_correction(displacement, intensities));
  };
  const double stored =
      twice_energy(now.pose.displacement, now.elastic_forces, now.elastic_intensities) / 2 + now.touch->stored;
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
