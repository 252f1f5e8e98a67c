#include "solver/analysis/step_size.h"

namespace sgbem {
namespace {

/// Steps are counted in ticks of the minimum length, so that they end exactly on each output time. A kink, reversal or
/// jump of a load may truncate a step between two ticks.
class BisectionRule final : public StepSizeRule {
 public:
  BisectionRule(const Setup& setup, const EnergyControl& control) : setup_(setup), control_(control) {}

  double resolution() const override { return tick_tolerance * tick_; }

  Step propose(double at, const Interval& interval) override {
    taken_ = std::min(length_, ticks_ - done_);
    const double end = done_ + taken_ == ticks_
                           ? setup_.output_time(outputs_ + 1)
                           : setup_.output_time(outputs_) + tick_ * static_cast<double>(done_ + taken_);
    is_truncated_ = interval.to < end - resolution();
    if (is_truncated_) return {interval.to, interval.to - at};
    return {end, between_ticks_ ? end - at : tick_ * static_cast<double>(taken_)};
  }

  std::optional<Acceptance> judge(const Step& step, const Attempt& attempt) override {
    const double error = attempt.state->energies.step_error();
    const double residual = unlisted_residual_ + error;
    if (residual > control_.tolerance && taken_ > 1) {
      length_ = taken_ / 2;
      return std::nullopt;
    }
    const bool is_small = residual < doubling_threshold * control_.tolerance;
    if (is_small && taken_ == length_) length_ = std::min(2 * length_, ticks_);
    const auto passed = static_cast<std::int64_t>((step.end - setup_.output_time(outputs_)) / tick_ + tick_tolerance);
    done_ = is_truncated_ ? std::min(passed, done_ + taken_ - 1) : done_ + taken_;
    if (done_ == ticks_) ++outputs_, done_ = 0;
    between_ticks_ = is_truncated_;
    const bool listed = !is_truncated_ || setup_.list_all_steps || !is_small;
    unlisted_residual_ = listed ? 0 : residual;
    return Acceptance{listed, error > control_.limit && !attempt.is_sudden};
  }

 private:
  /// The step is doubled after a residual below this fraction of the tolerance.
  static constexpr double doubling_threshold = 0.1;
  static constexpr double tick_tolerance = 1e-9;  ///< times closer than this fraction of the minimum step coincide

  const Setup& setup_;
  EnergyControl control_;
  std::int64_t ticks_ = std::int64_t{1} << control_.halvings;  ///< an output step's length in minimum steps
  double tick_ = setup_.end_time / setup_.number_of_steps / static_cast<double>(ticks_);
  std::int64_t length_ = ticks_;  ///< the length of the next step, in minimum steps
  std::int64_t taken_ = 0;        ///< the length of the proposed step, in minimum steps
  std::int64_t done_ = 0;         ///< the completed part of the present output step, in minimum steps
  int outputs_ = 0;               ///< the number of completed output steps
  bool is_truncated_ = false;
  bool between_ticks_ = false;
  double unlisted_residual_ = 0;
};

class ProportionalRule final : public StepSizeRule {
 public:
  ProportionalRule(const Setup& setup, const EnergyControl& control) : setup_(setup), control_(control) {}

  double resolution() const override { return 0; }

  Step propose(double at, const Interval& interval) override {
    const bool is_ramp = interval.kind == Interval::ramp;
    if (is_ramp != (interval_.kind == Interval::ramp)) wanted_ = infinity;
    interval_ = interval;
    const double shortest = min_fraction * (interval.to - interval.from);
    wanted_ = std::max(wanted_, shortest);
    const double parts = std::max(1.0, std::ceil((interval.to - at) / wanted_ - min_fraction));
    const double length = (interval.to - at) / parts;
    const bool can_shorten = wanted_ > shortest && length > shortest;
    return {parts == 1 ? interval.to : at + length,
            length,
            interval.to,
            is_ramp,
            can_shorten,
            recent_cutbacks_ >= max_recent_cutbacks || !can_shorten};
  }

  std::optional<Acceptance> judge(const Step& step, const Attempt& attempt) override {
    if (!attempt.failure.empty()) {
      if (++cutbacks_ == max_cutbacks || !step.can_shorten || (attempt.is_final && cutbacks_ > 1))
        throw Error(attempt.failure);
      ++recent_cutbacks_;
      return shorten(step, cutback_factor);
    }
    if (attempt.state == nullptr) return shorten(step, attempt.motion);
    const double residual = attempt.state->energies.step_error();
    const double energy_step =
        step.is_ramp ? infinity : std::ldexp(setup_.end_time / setup_.number_of_steps, -control_.halvings);
    // The residual is of second order in the step length.
    const double by_energy =
        step.length > (1 + 2 * min_fraction) * energy_step ? std::sqrt(residual / control_.tolerance) : 0;
    const bool moved_too_far = attempt.motion > max_motion;
    if ((moved_too_far || by_energy > 1) && step.can_shorten) {
      shorten(step, std::max(attempt.motion, by_energy));
      if (!moved_too_far) wanted_ = std::max(wanted_, energy_step);
      return std::nullopt;
    }
    const bool jumped = attempt.jumped || moved_too_far;
    wanted_ = std::min(safety_factor * step.length / std::max(jumped ? 0 : attempt.motion, by_energy),
                       max_growth * std::max(wanted_, step.length));
    cutbacks_ = 0;
    recent_cutbacks_ = std::max(0.0, recent_cutbacks_ - cutback_decay);
    const bool is_output = step.end == interval_.to && interval_.kind == Interval::output;
    return Acceptance{is_output || setup_.list_all_steps || setup_.adaptive_steps, residual > control_.limit, jumped};
  }

 private:
  static constexpr double max_motion = 1.5;      ///< a step is rejected if its motion exceeds the limit by this factor
  static constexpr double safety_factor = 0.95;  ///< the next step aims at this fraction of the limits
  static constexpr double max_growth = 3;        ///< the maximum ratio of a step's length to the previous one
  static constexpr double min_reduction = 1.1;   ///< a rejected step is shortened by at least this factor
  static constexpr double max_reduction = 16;    ///< a rejected step is shortened by at most this factor
  static constexpr double cutback_factor = 4;    ///< a step that fails to converge is shortened by this factor
  static constexpr int max_cutbacks = 6;         ///< this many consecutive failures end the analysis
  /// An oscillating contact pairing is accepted once the decaying count of failed steps reaches this value.
  static constexpr double max_recent_cutbacks = 2;
  static constexpr double cutback_decay = 0.25;  ///< each accepted step lowers the count of failed steps by this
  /// The minimum step, over the interval between mandatory step ends. A snap-through happens within one such step.
  static constexpr double min_fraction = 1.0 / (1U << 14U);

  std::nullopt_t shorten(const Step& step, double excess) {
    wanted_ = step.length / std::clamp(excess / safety_factor, min_reduction, max_reduction);
    return std::nullopt;
  }

  const Setup& setup_;
  EnergyControl control_;
  Interval interval_;
  double wanted_ = infinity;  ///< the length of the next step, before it is fitted to the interval
  int cutbacks_ = 0;          ///< the number of failures since the last accepted step
  double recent_cutbacks_ = 0;
};

}  // namespace

std::unique_ptr<StepSizeRule> bisection_rule(const Setup& setup, const EnergyControl& control) {
  return std::make_unique<BisectionRule>(setup, control);
}

std::unique_ptr<StepSizeRule> proportional_rule(const Setup& setup, const EnergyControl& control) {
  return std::make_unique<ProportionalRule>(setup, control);
}

}  // namespace sgbem
