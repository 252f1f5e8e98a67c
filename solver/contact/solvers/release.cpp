#include "solver/contact/solvers/active_set.h"

#include "solver/contact/solvers/branches.h"

namespace sgbem {

void release_unloaded_contacts(const ContactOperator& contact, const ContactStep& step, const Vector& reference,
                               ContactSolution& state) {
  const int m = contact.nodes();
  if (reference.size() == 0 || m == 0) return;
  const LawTolerance tolerance(contact, step, state);
  const auto is_unloaded = [&](int i) { return state.force[i] <= tolerance(i) && !step.has_bond(i); };
  bool has_unloaded_contact = false;
  for (int i = 0; i < m; ++i) has_unloaded_contact |= state.branches[i].closed && is_unloaded(i);
  if (!has_unloaded_contact) return;
  std::vector<int> rows;
  for (int i = 0; i < m; ++i) {
    if (!is_unloaded(i)) rows.push_back(i);
    if (friction_bound(step, i, is_unloaded(i) ? 0 : state.force[i]) > 0 || step.has_bond(contact.tangential_row(i)))
      rows.push_back(contact.tangential_row(i));
  }
  // Each blocking node removes one free motion, which bounds the number of iterations.
  const Matrix motions = contact.motions;
  for (int iteration = 0; iteration <= reference.size(); ++iteration) {
    const Matrix basis = null_space(motions(rows, Eigen::indexing::all), contact.motion_tolerance);
    const Vector increment = basis * (basis.transpose() * (reference - state.motion));
    if (max_abs(increment) <= tolerance.force() * contact.local_flex.maxCoeff()) return;
    const Vector change = contact.motions * increment;
    const double noise = 2 * contact.motion_tolerance * increment.norm();
    std::pair blocking{1.0, -1};
    for (int i = 0; i < m; ++i) {
      if (change[i] < -noise) blocking = std::min(blocking, {std::max(state.relative[i], 0.0) / -change[i], i});
    }
    state.motion += blocking.first * increment;
    state.relative += blocking.first * change;
    for (int i = 0; i < m; ++i) {
      if (!is_unloaded(i)) continue;
      if (blocking.first * change[i] > noise) state.branches[i].closed = false;
      if (step.bound[i] == 0) state.branches[i].slip = direction_of(tangential_part(state.relative)[i]);
    }
    if (blocking.second < 0) return;
    rows.push_back(blocking.second);
  }
}

}  // namespace sgbem
