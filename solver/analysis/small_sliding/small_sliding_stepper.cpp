#include "solver/analysis/small_sliding/small_sliding_stepper.h"

#include "solver/base/thresholds.h"

namespace sgbem {
namespace {

/// The minimum number of each contact pair's nodes in the working set, the nodes that enter the contact problem.
constexpr int min_nodes_per_pair = 8;
/// An analysis is long if it has more steps than this per contact node. Rebuilding the set of nodes in the contact
/// problem is then relatively cheap, so the set grows by 1/32 at a time rather than by 1/2.
constexpr int long_run_steps_per_node = 20;
/// Unless the analysis has many steps per node, a contact problem with this fraction of the nodes takes all of them.
constexpr double max_working_fraction = 0.7;

}  // namespace

SmallSlidingStepper::SmallSlidingStepper(std::shared_ptr<const WorkingSet> all, const Timeline& timeline)
    : all_(std::move(all)),
      sudden_increments_(timeline.sudden_increments),
      is_long_(all_->interface.model.setup.number_of_steps > long_run_steps_per_node * all_->size()) {}

/// Adds to the contact problem the bonded and touching nodes, and the `more` other nodes with the smallest gaps.
void SmallSlidingStepper::enlarge_working_set(const Vector& gaps, int more) {
  const Model& model = all_->interface.model;
  const std::vector<ContactNode>& nodes = all_->interface.pairing.nodes;
  std::vector<int> order = all_->nodes;
  std::stable_sort(order.begin(), order.end(), [&](int a, int b) { return gaps[a] < gaps[b]; });
  std::vector<int> seen(model.pairs.size());
  std::vector<bool> wanted(nodes.size());
  for (const int i : order) {
    const bool is_needed =
        ++seen[nodes[i].pair] <= min_nodes_per_pair || nodes[i].bond >= 0 || gaps[i] <= model.mesh.tolerance;
    wanted[i] = is_needed || more > 0;
    more -= is_needed || chosen_[i] ? 0 : 1;
  }
  add_neighbours(nodes, wanted, chosen_);
  const bool takes_all = static_cast<double>(std::count(chosen_.begin(), chosen_.end(), true)) >=
                         (is_long_ ? 1 : max_working_fraction) * all_->size();
  stepper_.reset();
  working_set_ = takes_all ? all_ : std::make_shared<const WorkingSet>(*all_, chosen_);
  stepper_.emplace(working_set_, sudden_increments_);
  excluded_.emplace(*all_, *working_set_);
}

/// Repeats `step` with more nodes in the contact problem until all the others stay open. A failed step adds nodes too,
/// since the node that would support a body may be missing.
SmallSlidingState SmallSlidingStepper::solve_and_enlarge(const SmallSlidingState* old,
                                                         const std::function<SmallSlidingState()>& step) {
  while (working_set_ != all_) {
    std::optional<SmallSlidingState> now;
    try {
      now = step();
    } catch (const Stopped&) {
      throw;
    } catch (const Error&) {
      enlarge_working_set(old != nullptr ? excluded_->gaps(*old) : all_->interface.clearance.at(0),
                          2 * working_set_->size());
      continue;
    }
    if (excluded_->stay_open(*now)) return std::move(*now);
    enlarge_working_set(excluded_->gaps(*now), 1 + working_set_->size() / (is_long_ ? 32 : 2));
  }
  return step();
}

bool SmallSlidingStepper::start() {
  chosen_.assign(all_->size(), !is_long_ && all_->size() <= thresholds().working_set_nodes);
  enlarge_working_set(all_->interface.clearance.at(0), is_long_ ? 0 : thresholds().working_set_nodes / 2);
  now_ = solve_and_enlarge(nullptr, [&] { return stepper_->initial_state(); });
  return false;
}

Attempt SmallSlidingStepper::attempt(const Step& step) {
  next_ = solve_and_enlarge(&now_, [&] {
    return now_.working_set == working_set_ ? stepper_->advance(now_, step.end, step.length)
                                            : stepper_->advance(stepper_->extend(now_), step.end, step.length);
  });
  return {.state = &next_, .is_sudden = stepper_->applies_sudden_load(now_)};
}

}  // namespace sgbem
