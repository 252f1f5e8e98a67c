#include "solver/post/checks/small_sliding_check.h"

#include "solver/post/checks/contacts.h"

namespace sgbem {
namespace {

/// The work of some forces on the displacements that they cause, per normal force. A bond's forces hold a coat to its
/// base, and so count for the work alone.
double approach_under(const SmallSlidingHistory& solution, const Contacts& contacts, const Vector& force) {
  if (force.isZero(0)) return 0;
  double work = force.dot(solution.interface.apply_flexibility(force).col(0));
  double pressing = 0;
  for (int i = 0; i < contacts.pairing.size(); ++i) {
    if (force[i] == 0 || contacts.is_bonded(i)) continue;
    work += force[i] * solution.laws.penetration(i, force[i]);
    pressing += force[i];
  }
  return work > 0 && pressing > 0 ? work / pressing : 0;
}

}  // namespace

SmallSlidingCheck::SmallSlidingCheck(const SmallSlidingHistory& solution, const CriticalSteps& critical, Shifts shifts)
    : solution_(solution), shifts_(std::move(shifts)), second_order_(solution.structure) {
  steps = sample_steps = critical.steps();
  std::vector<LinearSnapshot> snapshots;
  snapshots.reserve(steps.size());
  for (const int step : steps) snapshots.push_back(take_snapshot(solution, second_order_, step));
  set_scales(snapshots, critical);
  for (int k = 0; k < count(steps); ++k) cached_findings_[steps[k]] = examine(steps[k], snapshots[k]);
}

void SmallSlidingCheck::set_scales(const std::vector<LinearSnapshot>& snapshots, const CriticalSteps& critical) {
  const Mesh& mesh = solution_.model.mesh;
  const std::vector<ContactNode>& nodes = solution_.interface.pairing.nodes;
  scales = {{}, critical.largest_force(), critical.largest_energy(), std::vector<double>(mesh.bodies.size())};
  for (const LinearSnapshot& snapshot : snapshots) {
    for (int i = 0; i < count(mesh.nodes); ++i) {
      double& largest = scales.displacement[mesh.nodes[i].body];
      largest = std::max(largest, norm(snapshot.displacement[i]));
    }
  }
  scales.length = mesh.tolerance + solution_round_off * std::ranges::max(scales.displacement);
  std::map<int, std::pair<Contacts, double>> by_step;  // the contacts, and the approach under all of their forces
  for (int pair = 0; pair < count(solution_.model.pairs); ++pair) {
    const int step = critical.peak_step_of(pair);
    if (!by_step.contains(step)) {
      Contacts contacts = solution_.contacts(step);
      Vector all = contacts.force;
      for (int i = 0; i < count(nodes); ++i) tangential_part(all)[i] *= contacts.is_bonded(i) ? 1 : 0;
      const double approach = approach_under(solution_, contacts, all);
      by_step.try_emplace(step, std::move(contacts), approach);
    }
    const auto& [contacts, under_all] = by_step.at(step);
    Vector own = Vector::Zero(contacts.force.size());
    double inverse_modulus = 0;
    for (int i = 0; i < count(nodes); ++i) {
      if (nodes[i].pair != pair) continue;
      own[i] = contacts.unbonded_force(i);
      inverse_modulus = std::max(inverse_modulus, local_flexibility(solution_.model, nodes[i]));
    }
    // Pairs in series give way together.
    const double approach =
        std::max(solution_.model.has_bonds() ? 0 : approach_under(solution_, contacts, own), under_all);
    // A guide has no peak load, and gives way with the whole structure.
    const double of_guide =
        solution_.model.has_sliding_bond(pair) && scales.force > 0 ? 2 * scales.energy / scales.force : 0;
    scales.approach.push_back(std::max(approach, of_guide) +
                              approach_per_force * std::max(0.0, scales.force - own.sum()) * inverse_modulus);
  }
}

std::vector<Finding> SmallSlidingCheck::examine(int step, const LinearSnapshot& snapshot) const {
  std::vector<Finding> findings;
  check_contacts(solution_, step, shifts_, snapshot, scales, findings);
  check_penetration(snapshot, scales, findings);
  check_rotations(snapshot, scales, findings);
  return findings;
}

std::vector<Finding> SmallSlidingCheck::findings_in(int step) const {
  return cached_findings_.contains(step) ? cached_findings_.at(step)
                                         : examine(step, take_snapshot(solution_, second_order_, step));
}

}  // namespace sgbem
