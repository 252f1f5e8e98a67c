#include "solver/contact/solvers/let_go.h"

#include "solver/contact/solvers/branches.h"

namespace sgbem {

void let_go(const ContactOperator& contact, const ContactStep& step, const Vector& rest, ContactSolution& state) {
  const int m = contact.nodes();
  if (rest.size() == 0 || m == 0) return;
  const LawTolerance tolerance(contact, step, state);
  const auto is_idle = [&](int i) { return state.force[i] <= tolerance(i) && !step.is_glued(i); };
  bool clings = false;
  for (int i = 0; i < m; ++i) clings |= state.branches[i].closed && is_idle(i);
  if (!clings) return;
  std::vector<int> held;
  for (int i = 0; i < m; ++i) {
    if (!is_idle(i)) held.push_back(i);
    if (friction_bound(step, i, is_idle(i) ? 0 : state.force[i]) > 0 || step.is_glued(contact.tangential_row(i)))
      held.push_back(contact.tangential_row(i));
  }
  // Each node that stops the motions takes one of them away.
  for (int stops = 0; stops <= rest.size(); ++stops) {
    const Matrix loose = null_space(contact.motions(held, Eigen::indexing::all), contact.motion_tolerance);
    const Vector way = loose * (loose.transpose() * (rest - state.motion));
    if (largest(way) <= tolerance.force() * contact.local.maxCoeff()) return;
    const Vector change = contact.motions * way;
    const double noise = 2 * contact.motion_tolerance * way.norm();
    std::pair stop{1.0, -1};
    for (int i = 0; i < m; ++i) {
      if (change[i] < -noise) stop = std::min(stop, {std::max(state.relative[i], 0.0) / -change[i], i});
    }
    state.motion += stop.first * way;
    state.relative += stop.first * change;
    for (int i = 0; i < m; ++i) {
      if (!is_idle(i)) continue;
      if (stop.first * change[i] > noise) state.branches[i].closed = false;
      if (step.bound[i] == 0) state.branches[i].slip = direction_of(tangential_part(state.relative)[i]);
    }
    if (stop.second < 0) return;
    held.push_back(stop.second);
  }
}

}  // namespace sgbem
