#include "solver/analysis/small_sliding/warm_start_cache.h"

namespace sgbem {
namespace {

/// Two steps' load factors match if they differ by less than this fraction of their magnitude.
constexpr double amplitude_tolerance = 1e-6;
/// The maximum number of cached steps. Beyond it, a new step replaces an old one.
constexpr int max_cached_steps = 500;
/// The maximum number of contact nodes, summed over the cached steps. Beyond it, a new step replaces an old one.
constexpr int max_cached_nodes = 200000;

}  // namespace

const WarmStartCache::Step* WarmStartCache::find(const Eigen::Ref<const Vector>& before, const Vector& after) {
  const auto allowed = amplitude_tolerance * (before.array().abs() + after.array().abs());
  for (int tried = 0; tried < count(steps_); ++tried, last_ = (last_ + 1) % count(steps_)) {
    const Step& step = steps_[last_];
    if (((step.before - before).array().abs() + (step.after - after).array().abs() <= allowed).all()) return &step;
  }
  return nullptr;
}

void WarmStartCache::store(const Eigen::Ref<const Vector>& before, const Vector& after, const SmallSlidingState& now) {
  if (find(before, after) == nullptr) {
    const bool has_room = count(steps_) < max_cached_steps && count(steps_) * now.values.slip.size() < max_cached_nodes;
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
