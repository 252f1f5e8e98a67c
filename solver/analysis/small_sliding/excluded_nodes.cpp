#include "solver/analysis/small_sliding/excluded_nodes.h"

namespace sgbem {
namespace {

/// Computing the excluded gaps' sensitivities to forces and loads costs about one solve of the bodies per this many
/// nodes in the contact problem. They are computed only once evaluating the gaps directly has cost as much.
constexpr int nodes_per_solve = 8;
constexpr int columns_per_solve = 64;  ///< the number of unit forces that are solved for together

}  // namespace

ExcludedNodes::ExcludedNodes(const WorkingSet& all, const WorkingSet& working_set)
    : all_(all), working_set_(working_set) {
  std::vector<int> indices(all.size(), -1);
  for (int k = 0; k < working_set.size(); ++k) indices[working_set.nodes[k]] = k;
  for (int i = 0; i < all.size(); ++i) {
    if (indices[i] < 0) excluded_.push_back(i);
    const int next = all.interface.pairing.nodes[i].next;
    if (next >= 0 && (indices[i] < 0) != (indices[next] < 0)) border_.push_back(std::max(indices[i], indices[next]));
  }
}

Vector ExcludedNodes::gaps(const SmallSlidingState& now) const {
  const Interface& whole = all_.interface;
  const Vector jump = whole.jumps(now.working_set->extended(now.actual.state, all_));
  return whole.clearance.at(now.time) + normal_part(jump);
}

bool ExcludedNodes::stay_open(const SmallSlidingState& now) {
  if (excluded_.empty()) return true;
  if (std::any_of(border_.begin(), border_.end(), [&](int i) { return now.values.force[i] > 0; })) return false;
  const Vector& state = now.actual.state.all;
  if (sensitivities_.size() > 0) {
    const auto change = (state - last_state_).array();
    if ((sensitivities_.col(0).array() * change).min(sensitivities_.col(1).array() * change).sum() > -min_relative_gap_)
      return true;
  }
  const Vector present = gaps(now)(excluded_);
  if (!(present.minCoeff() > 0)) return false;
  if (++solves_ == 1 + working_set_.size() / nodes_per_solve && all_.interface.clearance.is_constant())
    compute_sensitivities(present);
  if (sensitivities_.size() > 0) min_relative_gap_ = present.cwiseQuotient(reference_gaps_).minCoeff();
  last_state_ = state;
  return true;
}

void ExcludedNodes::compute_sensitivities(const Vector& gaps) {
  const Interface& whole = all_.interface;
  reference_gaps_ = gaps;
  const auto range_of = [&](const Matrix& jumps) {
    const Matrix relative = reference_gaps_.cwiseInverse().asDiagonal() * jumps(excluded_, Eigen::indexing::all);
    Matrix range(jumps.cols(), 2);
    range.col(0) = relative.colwise().minCoeff();
    range.col(1) = relative.colwise().maxCoeff();
    return range;
  };
  States sensitivities(working_set_.interface.layout, 2);
  for (int first = 0; first < 2 * working_set_.size(); first += columns_per_solve) {
    Matrix forces = Matrix::Zero(whole.layout.forces, std::min(columns_per_solve, 2 * working_set_.size() - first));
    for (int k = first; k < first + forces.cols(); ++k)
      forces(k / working_set_.size() * all_.size() + working_set_.nodes[k % working_set_.size()], k - first) = 1;
    sensitivities.forces().middleRows(first, forces.cols()) = range_of(whole.apply_flexibility(forces));
  }
  for (int k = 0; k < whole.motions.cols(); ++k)
    sensitivities.motions().row(k) = range_of(Vector(whole.motions.col(k)));
  sensitivities.amplitudes() = range_of(whole.load_jumps);
  sensitivities_ = std::move(sensitivities.all);
}

}  // namespace sgbem
