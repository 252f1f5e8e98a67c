#include "solver/analysis/timeline.h"

#include <set>

#include "solver/base/error.h"
#include "solver/base/limits.h"
#include "solver/base/text.h"
#include "solver/model/load_variation.h"

namespace sgbem {
namespace {

/// An output step that contains a kink, reversal or jump of a load is subdivided further, until no load changes in one
/// substep by more than its range divided by this number. With friction and a tolerance, so is every output step.
constexpr double steps_per_range = 16;
/// A time within this fraction of an output step from an output time is taken as that time, entered with fewer digits.
constexpr double time_tolerance = 1e-4;
/// A load curve's point is no kink if it is on the line through its neighbours, to this fraction of its value.
constexpr double collinearity_tolerance = 1e-12;
/// The maximum number of positions on its tag at which a formula in space and time is examined.
constexpr int max_sample_positions = 32;
/// The ratio of the loads at the ends of two successive steps, near an unloaded state.
constexpr double graded_step_ratio = 4;

/// The time history of one boundary condition at one position.
struct LoadSignal {
  const Condition* condition;
  Vec3 position;
  LoadVariation variation;

  double operator()(double time) const { return condition->value.at(time, position); }
  bool is_nearly_equal_at(double from, double to) const {
    return std::abs((*this)(to) - (*this)(from)) <= load_resolution * variation.range;
  }
};

using TagPositions = std::function<std::vector<Vec3>(int tag)>;

std::vector<Vec3> positions_of(const TagPositions& positions_on, const Condition& condition) {
  if (!condition.value.varies_in_space()) return {{}};
  const std::vector<Vec3> all = positions_on(condition.tag);
  const int number = std::min(count(all), max_sample_positions);
  std::vector<Vec3> positions(number);
  for (int k = 0; k < number; ++k) positions[k] = all[(2 * k + 1) * count(all) / (2 * number)];
  return positions;
}

std::vector<LoadSignal> signals_of(const std::vector<Condition>& conditions, const TagPositions& positions_on,
                                   double end) {
  std::vector<LoadSignal> signals;
  for (const Condition& condition : conditions) {
    if (!condition.value.varies_in_time()) continue;
    const std::vector<Vec3> positions = positions_of(positions_on, condition);
    double range = 0;
    for (const Vec3 position : positions) range = std::max(range, sampled_range(condition, position, end));
    for (const Vec3 position : positions)
      signals.push_back({&condition, position, scan_load(condition, position, end, range)});
  }
  return signals;
}

/// Whether the steps are to resolve the path of a frictional contact from the start. They do not if that might exceed
/// the limit on their number, of which the graded steps and the comparison need their share.
bool should_follow_friction(const Setup& setup) {
  return setup.error_tolerance > 0 && 4 * steps_per_range * setup.number_of_steps <= max_time_steps;
}

bool has_constant_load(const std::vector<Condition>& conditions) {
  return std::ranges::any_of(conditions, [](const Condition& load) {
    return !load.value.varies_in_time() && (load.value.varies_in_space() || load.value(0, {}) != 0);
  });
}

std::vector<double> with_output_times(const Setup& setup, std::vector<double> times) {
  for (int step = 0; step <= setup.number_of_steps; ++step) times.push_back(setup.output_time(step));
  std::ranges::sort(times);
  return times;
}

class TimelinePlanner {
 public:
  TimelinePlanner(const Setup& setup, const std::vector<Condition>& conditions, bool has_friction,
                  const TagPositions& positions_on)
      : setup_(setup),
        step_(setup_.end_time / setup_.number_of_steps),
        signals_(signals_of(conditions, positions_on, setup.end_time)),
        follows_friction_(has_friction && should_follow_friction(setup)),
        may_unload_(!signals_.empty() && !has_constant_load(conditions)) {}

  Timeline plan() {
    for (const LoadSignal& signal : signals_) add_curve_points(signal);
    for (const LoadSignal& signal : signals_) {
      for (const double time : signal.variation.jumps) {
        if (!is_output_time(time)) stops_.insert(time);
      }
    }
    for (const LoadSignal& signal : signals_) add_reversals(signal);
    Timeline timeline{subdivided_times()};
    if (follows_friction_ && may_unload_) add_graded_steps(timeline.extra_times);
    for (const LoadSignal& signal : signals_) {
      if (signal.variation.pole.value_or(infinity) >= timeline.pole) continue;
      timeline.pole = signal.variation.pole.value_or(infinity);
      timeline.pole_message = signal.condition->place + ": the formula " + in_quotes(signal.condition->value.text()) +
                              " grows without bound at t = " + to_text(timeline.pole) +
                              ". Guard divisions with if, min or max.";
    }
    return timeline;
  }

 private:
  int step_of(double time) const { return std::min(static_cast<int>(time / step_), setup_.number_of_steps - 1); }
  double nearest_output_time(double time) const {
    return setup_.output_time(static_cast<int>(std::lround(time / step_)));
  }
  bool is_output_time(double time) const {
    return std::abs(time - nearest_output_time(time)) <= time_tolerance * step_;
  }

  void add_curve_points(const LoadSignal& signal) {
    for (const LoadCurve* curve : signal.condition->value.curves()) {
      const std::map<double, double>& points = curve->points;
      for (auto point = points.upper_bound(0); point != points.end() && point->first < setup_.end_time; ++point) {
        const auto [time, value] = *point;
        const double from = point == points.begin() ? time - step_ : std::prev(point)->first;
        const double to = std::next(point) == points.end() ? time + step_ : std::next(point)->first;
        const double line = std::lerp((*curve)(from), (*curve)(to), (time - from) / (to - from));
        if (std::abs(value - line) <= collinearity_tolerance * std::abs(value)) continue;
        if (!is_output_time(time) || !signal.is_nearly_equal_at(time, nearest_output_time(time))) stops_.insert(time);
      }
    }
  }

  /// Ends a step at each load reversal, unless an adjacent step end has nearly that load, with no reversal between.
  void add_reversals(const LoadSignal& signal) {
    const std::vector<double>& times = signal.variation.reversals;
    for (int k = 0; k < count(times); ++k) {
      const auto represents = [&](double stop) {
        return (k == 0 || stop > times[k - 1]) && (k + 1 == count(times) || stop < times[k + 1]) &&
               signal.is_nearly_equal_at(stop, times[k]);
      };
      const auto after = stops_.lower_bound(times[k]);
      const bool is_represented =
          represents(setup_.output_time(step_of(times[k]))) || represents(setup_.output_time(step_of(times[k]) + 1)) ||
          (after != stops_.end() && represents(*after)) || (after != stops_.begin() && represents(*std::prev(after)));
      if (!is_represented) stops_.insert(times[k]);
    }
  }

  /// Appends times that split (from, to) until no load changes by over 1 / `steps_per_range` of its range at once.
  void subdivide(double from, double to, std::vector<double>& times) const {
    double change = 0;
    for (const LoadSignal& signal : signals_) {
      // Exclude a discontinuity at the start from the change, since subdivision cannot resolve it.
      const std::vector<double>& jumps = signal.variation.jumps;
      const auto jump = std::lower_bound(jumps.begin(), jumps.end(), from - time_tolerance * step_);
      const double start =
          jump != jumps.end() && *jump <= from + time_tolerance * step_ ? std::lerp(from, to, time_tolerance) : from;
      const double fraction = std::abs(signal(to) - signal(start)) / signal.variation.range;
      if (std::isfinite(fraction)) change = std::max(change, std::min(fraction, 1.0));
    }
    const int parts = static_cast<int>(std::ceil(steps_per_range * (change - 2 * load_resolution)));
    for (int k = 1; k < parts; ++k) times.push_back(std::lerp(from, to, static_cast<double>(k) / parts));
  }

  std::vector<double> subdivided_times() const {
    std::vector<double> times;
    auto stop = stops_.begin();
    for (int step = 0; step < setup_.number_of_steps; ++step) {
      if (!follows_friction_ && (stop == stops_.end() || step_of(*stop) != step)) continue;
      double from = setup_.output_time(step);
      for (; stop != stops_.end() && step_of(*stop) == step; from = *stop++) {
        subdivide(from, *stop, times);
        times.push_back(*stop);
      }
      subdivide(from, setup_.output_time(step + 1), times);
      if (count(times) + setup_.number_of_steps > max_time_steps) {
        throw Error("Following the peaks of the loads passes the limit of " + std::to_string(max_time_steps) +
                    " steps at t = " + to_text(from) +
                    ". Lower EndTime, or choose NumberOfSteps so that the steps fall on the peaks.");
      }
    }
    return times;
  }

  /// Returns the largest load at a time, as a fraction of its range.
  double load_fraction(double time) const {
    double largest = 0;
    for (const LoadSignal& signal : signals_)
      largest = std::max(largest, std::abs(signal(time)) / signal.variation.range);
    return largest;
  }

  /// Returns the time between two others at which all loads vanish, if there is one.
  std::optional<double> unloaded_time(double from, double to) const {
    for (const double end : {from, to}) {
      if (load_fraction(end) <= load_resolution) return end;
    }
    const LoadSignal& signal =
        *std::ranges::max_element(signals_, {}, [](const LoadSignal& own) { return own.variation.range; });
    if (signal(from) * signal(to) > 0) return std::nullopt;
    while (to - from > time_tolerance * time_tolerance * step_) {
      const double middle = std::midpoint(from, to);
      (signal(middle) * signal(to) > 0 ? to : from) = middle;
    }
    return load_fraction(to) <= load_resolution ? std::optional(to) : std::nullopt;
  }

  /// A contact grows from nothing in a self-similar way, so its first step errs by the same fraction however short it
  /// is. Its last step before release has no force at its end, and so misses the slip. The steps therefore shrink
  /// geometrically toward each time at which all loads vanish, until the loads are below the tolerance.
  void add_graded_steps(std::vector<double>& times) const {
    const std::vector<double> stops = with_output_times(setup_, times);
    for (int k = 1; k < count(stops); ++k) {
      const std::optional<double> unloaded = unloaded_time(stops[k - 1], stops[k]);
      if (!unloaded) continue;
      for (const double end : {stops[k - 1], stops[k]}) {
        const double reached = std::min(1.0, load_fraction(end));
        for (double part = 1; part * reached > std::max(setup_.error_tolerance, load_resolution);)
          times.push_back(std::lerp(*unloaded, end, part /= graded_step_ratio));
      }
    }
    std::ranges::sort(times);
  }

  const Setup& setup_;
  double step_;
  std::vector<LoadSignal> signals_;
  bool follows_friction_;
  bool may_unload_;
  std::set<double> stops_;
};

}  // namespace

Timeline plan_steps(const Setup& setup, const std::vector<Condition>& conditions, bool has_friction,
                    const TagPositions& positions_on) {
  return TimelinePlanner(setup, conditions, has_friction, positions_on).plan();
}

Timeline plan_steps(const Model& model) {
  return plan_steps(model.setup, model.conditions, model.has_friction(), [&](int tag) {
    std::vector<Vec3> positions;
    for (const int element : model.mesh.tagged(tag)) {
      const Vec2 centre = model.mesh.origin + model.mesh.on_chord(element, 0.5);
      positions.push_back({centre.x, centre.y});
    }
    return positions;
  });
}

double ramp_fraction(const Setup& setup, int increment, int increments) {
  const double even = 1.0 * increment / increments;
  return setup.error_tolerance > 0 ? even * even : even;
}

Timeline subdivided(const Timeline& timeline, const Setup& setup, int parts) {
  const std::vector<double> stops = with_output_times(setup, timeline.extra_times);
  Timeline finer = timeline;
  finer.sudden_increments *= parts;
  finer.parts *= parts;
  for (int k = 1; k < count(stops); ++k) {
    for (int part = 1; part < parts; ++part) {
      const double even = 1.0 * part / parts;
      const double fraction = setup.sliding == Sliding::large ? even : (1 - std::cos(pi * even)) / 2;
      finer.extra_times.push_back(std::lerp(stops[k - 1], stops[k], fraction));
    }
  }
  std::ranges::sort(finer.extra_times);
  return finer;
}

}  // namespace sgbem
