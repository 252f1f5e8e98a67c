#include "solver/analysis/small_sliding/warm_start_cache.h"

#include "solver/base/range.h"

namespace sgbem {
namespace {

/// Amplitudes are the same if they differ by less than this fraction of their size.
constexpr double rounding = 1e-6;

/// Beyond so many steps, or so many contact nodes in all of them, a new step replaces an old one.
constexpr int most_steps_kept = 500;
constexpr int most_nodes_kept = 200000;

}  // namespace

const WarmStartCache::Step* WarmStartCache::find(const Eigen::Ref<const Vector>& before, const Vector& after) {
  const auto allowed = rounding * (before.array().abs() + after.array().abs());
  for (int tried = 0; tried < count(steps_); ++tried, last_ = (last_ + 1) % count(steps_)) {
    const Step& step = steps_[last_];
    if (((step.before - before).array().abs() + (step.after - after).array().abs() <= allowed).all()) return &step;
  }
  return nullptr;
}

void WarmStartCache::remember(const Eigen::Ref<const Vector>& before, const Vector& after,
                              const SmallSlidingState& now) {
  if (find(before, after) == nullptr) {
    const bool has_room = count(steps_) < most_steps_kept && count(steps_) * now.values.slip.size() < most_nodes_kept;
    last_ = has_room ? count(steps_) : (last_ + 1) % count(steps_);
    if (has_room) steps_.emplace_back();
  }
  Step& step = steps_[last_];
  step.before = before;
  step.after = after;
  step.contact = now.contact;
  step.slip = now.values.slip;
}

}  // namespace sgbem
