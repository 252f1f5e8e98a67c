#include "solver/analysis/small_sliding/far_nodes.h"

namespace sgbem {
namespace {

/// The influences take as long as one solve for each so many near nodes. They are measured once that many were made.
constexpr int nodes_per_solve = 8;
constexpr int columns_at_once = 64;

}  // namespace

FarNodes::FarNodes(const WorkingSet& all, const WorkingSet& near) : all_(all), near_(near) {
  std::vector<int> places(all.size(), -1);
  for (int k = 0; k < near.size(); ++k) places[near.nodes[k]] = k;
  for (int i = 0; i < all.size(); ++i) {
    if (places[i] < 0) far_.push_back(i);
    const int next = all.interface.pairing.nodes[i].next;
    if (next >= 0 && (places[i] < 0) != (places[next] < 0)) fringe_.push_back(std::max(places[i], places[next]));
  }
}

Vector FarNodes::gaps(const SmallSlidingState& now) const {
  const Interface& whole = all_.interface;
  const State state = now.selection->widened(now.actual.state, all_);
  const Vector jump =
      whole.deflections(state.forces()) + whole.motions * state.motions() + whole.load_jumps * state.amplitudes();
  return whole.clearance.at(now.time) + normal_part(jump);
}

bool FarNodes::stay_away(const SmallSlidingState& now) {
  if (far_.empty()) return true;
  if (std::any_of(fringe_.begin(), fringe_.end(), [&](int i) { return now.values.force[i] > 0; })) return false;
  const Vector& state = now.actual.state.all;
  if (influences_.size() > 0) {
    const auto change = (state - last_state_).array();
    if ((influences_.col(0).array() * change).min(influences_.col(1).array() * change).sum() > -slack_) return true;
  }
  const Vector present = gaps(now)(far_);
  if (!(present.minCoeff() > 0)) return false;
  if (++solves_ == 1 + near_.size() / nodes_per_solve && all_.interface.clearance.is_steady())
    measure_influences(present);
  if (influences_.size() > 0) slack_ = present.cwiseQuotient(units_).minCoeff();
  last_state_ = state;
  return true;
}

void FarNodes::measure_influences(const Vector& gaps) {
  const Interface& whole = all_.interface;
  units_ = gaps;
  const auto range_of = [&](const Matrix& jumps) {
    const Matrix relative = units_.cwiseInverse().asDiagonal() * jumps(far_, Eigen::indexing::all);
    Matrix range(jumps.cols(), 2);
    range.col(0) = relative.colwise().minCoeff();
    range.col(1) = relative.colwise().maxCoeff();
    return range;
  };
  States influences(near_.interface.layout, 2);
  for (int first = 0; first < 2 * near_.size(); first += columns_at_once) {
    Matrix forces = Matrix::Zero(whole.layout.forces, std::min(columns_at_once, 2 * near_.size() - first));
    for (int k = first; k < first + forces.cols(); ++k)
      forces(k / near_.size() * all_.size() + near_.nodes[k % near_.size()], k - first) = 1;
    influences.forces().middleRows(first, forces.cols()) = range_of(whole.deflections(forces));
  }
  influences.motions() = range_of(whole.motions);
  influences.amplitudes() = range_of(whole.load_jumps);
  influences_ = std::move(influences.all);
}

}  // namespace sgbem
