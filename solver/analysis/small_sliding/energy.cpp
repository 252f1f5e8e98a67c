#include "solver/analysis/small_sliding/energy.h"

namespace sgbem {
namespace {

/// Returns twice the strain energy: contact forces . jumps + load factors . their work conjugates. It is clamped at
/// zero, since round-off can make it negative for a rigid-body motion.
double twice_strain_energy(const Response& u) {
  return std::max(0.0, u.state.forces().dot(u.jump) + u.state.amplitudes().dot(u.outputs.conjugates));
}

/// Returns twice the strain energy of the displacement increment u - old.
double twice_strain_energy(const Response& u, const Response& old) {
  const double by_contact = (u.state.forces() - old.state.forces()).dot(u.jump - old.jump);
  const double by_loads =
      (u.state.amplitudes() - old.state.amplitudes()).dot(u.outputs.conjugates - old.outputs.conjugates);
  return std::max(0.0, by_contact + by_loads);
}

/// Returns the external work in a step: the true end-of-step forces, viscous part included, times the actual motion.
double work_of_loads(const std::vector<bool>& is_displacement, const SmallSlidingState& old,
                     const SmallSlidingState& now) {
  double work = 0;
  for (int p = 0; p < count(is_displacement); ++p) {
    if (!is_displacement[p]) {
      const double force = now.fictitious.state.amplitudes()[p];
      work += force * (now.actual.outputs.conjugates[p] - old.actual.outputs.conjugates[p]);
    } else {
      const double reaction = now.fictitious.outputs.conjugates[p];
      work += reaction * (now.actual.state.amplitudes()[p] - old.actual.state.amplitudes()[p]);
    }
  }
  return work;
}

/// Returns the work done against the contact pressure by an offset or an interference that reduces the gap.
double work_of_clearance(const SmallSlidingState& old, const SmallSlidingState& now) {
  return now.values.force.head(now.clearance.size()).dot(old.clearance - now.clearance);
}

}  // namespace

Energies step_energies(const std::vector<bool>& is_displacement, const LawEnergies& contact,
                       const SmallSlidingState& old, const SmallSlidingState& now, double viscous_factor) {
  const double twice_increment_energy = twice_strain_energy(now.actual, old.actual);
  const double chi_over_tau = 1 / viscous_factor - 1;
  return {
      .stored = twice_strain_energy(now.actual) / 2 + now.values.stored,
      .friction = old.energies.friction + contact.friction,
      .viscous = old.energies.viscous + chi_over_tau * twice_increment_energy,
      .work = old.energies.work + work_of_loads(is_displacement, old, now) + work_of_clearance(old, now) + contact.work,
      .residual = twice_increment_energy / 2 + contact.residual,
      .damage = old.energies.damage + contact.damage};
}

}  // namespace sgbem
