#include "solver/analysis/small_sliding/small_sliding_stepper.h"

#include "solver/base/error.h"
#include "solver/base/thresholds.h"

namespace sgbem {
namespace {

/// Each pair has at least this many of its nodes selected.
constexpr int least_of_pair = 8;

/// A selected node brings this many of its neighbours to either side.
constexpr int margin = 3;

/// A run with this many steps for each node is long. It can afford to select often, and so takes few nodes more each
/// time. Any other takes half as many again, and all of them beyond the second fraction.
constexpr int steps_per_node = 20;
constexpr double nearly_all = 0.7;

void add_neighbours(const std::vector<ContactNode>& nodes, const std::vector<bool>& of, std::vector<bool>& chosen) {
  std::vector<bool> reached = of;
  for (int pass = 0; pass < margin; ++pass) {
    const std::vector<bool> before = reached;
    for (int i = 0; i < count(nodes); ++i) {
      if (const int next = nodes[i].next; next >= 0 && (before[i] || before[next])) reached[i] = reached[next] = true;
    }
  }
  for (int i = 0; i < count(nodes); ++i) chosen[i] = chosen[i] || reached[i];
}

}  // namespace

SmallSlidingStepper::SmallSlidingStepper(std::shared_ptr<const WorkingSet> all, const Timeline& timeline)
    : all_(std::move(all)),
      sudden_increments_(timeline.sudden_increments),
      is_long_(all_->interface.model.setup.number_of_steps > steps_per_node * all_->size()) {}

/// Adds the nodes that are glued or touch, and `more` of the nearest.
void SmallSlidingStepper::select(const Vector& gaps, int more) {
  const Model& model = all_->interface.model;
  const std::vector<ContactNode>& nodes = all_->interface.pairing.nodes;
  std::vector<int> order = all_->nodes;
  std::stable_sort(order.begin(), order.end(), [&](int a, int b) { return gaps[a] < gaps[b]; });
  std::vector<int> seen(model.pairs.size());
  std::vector<bool> wanted(nodes.size());
  for (const int i : order) {
    const bool is_needed =
        ++seen[nodes[i].pair] <= least_of_pair || nodes[i].bond >= 0 || gaps[i] <= model.mesh.tolerance;
    wanted[i] = is_needed || more > 0;
    more -= is_needed || chosen_[i] ? 0 : 1;
  }
  add_neighbours(nodes, wanted, chosen_);
  const bool takes_all = static_cast<double>(std::count(chosen_.begin(), chosen_.end(), true)) >=
                         (is_long_ ? 1 : nearly_all) * all_->size();
  stepper_.reset();
  near_ = takes_all ? all_ : std::make_shared<const WorkingSet>(*all_, chosen_);
  stepper_.emplace(near_, sudden_increments_);
  far_.emplace(*all_, *near_);
}

/// A step may also fail for want of the node that would hold a body.
SmallSlidingState SmallSlidingStepper::solve_and_widen(const SmallSlidingState* old,
                                                       const std::function<SmallSlidingState()>& step) {
  while (near_ != all_) {
    std::optional<SmallSlidingState> now;
    try {
      now = step();
    } catch (const Error&) {
      select(old != nullptr ? far_->gaps(*old) : all_->interface.clearance.at(0), 2 * near_->size());
      continue;
    }
    if (far_->stay_away(*now)) return std::move(*now);
    select(far_->gaps(*now), 1 + near_->size() / (is_long_ ? 32 : 2));
  }
  return step();
}

bool SmallSlidingStepper::start() {
  chosen_.assign(all_->size(), !is_long_ && all_->size() <= thresholds().working_set_nodes);
  select(all_->interface.clearance.at(0), is_long_ ? 0 : thresholds().working_set_nodes / 2);
  now_ = solve_and_widen(nullptr, [&] { return stepper_->start(); });
  return false;
}

Attempt SmallSlidingStepper::attempt(const Step& step) {
  next_ = solve_and_widen(&now_, [&] {
    return now_.selection == near_ ? stepper_->advance(now_, step.end, step.length)
                                   : stepper_->advance(stepper_->adopt(now_), step.end, step.length);
  });
  return {.state = &next_, .is_sudden = stepper_->jumps_from(now_)};
}

}  // namespace sgbem
