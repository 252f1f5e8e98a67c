#include "solver/analysis/timeline.h"

#include <set>

#include "solver/base/error.h"
#include "solver/base/limits.h"
#include "solver/base/text.h"
#include "solver/model/load_variation.h"

namespace sgbem {
namespace {

/// The user's steps were not chosen for what happens between them. So where a step is divided, its parts are divided
/// further, until no load changes by more than its range over this number in one of them.
constexpr double steps_per_range = 16;

/// A time within this fraction of a step from an output time is that time, typed to fewer digits.
constexpr double coincident_time = 1e-4;

/// A point of a load curve is on the line through its neighbours if it misses it by less than this fraction of the
/// values.
constexpr double in_line = 1e-12;

/// A formula in space and time is followed at up to this many nodes of its tag.
constexpr int most_positions = 32;

/// A condition at one position.
struct Signal {
  const Condition* condition;
  Vec2 position;
  LoadVariation course;

  double operator()(double time) const { return condition->value(time, position); }
  bool hardly_changes(double from, double to) const {
    return std::abs((*this)(to) - (*this)(from)) <= load_resolution * course.range;
  }
};

std::vector<Vec2> positions_of(const Mesh& mesh, const Condition& condition) {
  if (!condition.value.varies_in_space()) return {{}};
  const std::vector<int> elements = mesh.tagged(condition.tag);
  const int number = std::min(count(elements), most_positions);
  std::vector<Vec2> positions(number);
  for (int k = 0; k < number; ++k)
    positions[k] = mesh.origin + mesh.on_chord(elements[(2 * k + 1) * count(elements) / (2 * number)], 0.5);
  return positions;
}

std::vector<Signal> signals_of(const Model& model) {
  const double end = model.setup.end_time;
  std::vector<Signal> signals;
  for (const Condition& condition : model.conditions) {
    if (!condition.value.varies_in_time()) continue;
    const std::vector<Vec2> positions = positions_of(model.mesh, condition);
    double range = 0;
    for (const Vec2 position : positions) range = std::max(range, sampled_range(condition, position, end));
    for (const Vec2 position : positions)
      signals.push_back({&condition, position, scan_load(condition, position, end, range)});
  }
  return signals;
}

class Planner {
 public:
  explicit Planner(const Model& model)
      : setup_(model.setup), step_(setup_.end_time / setup_.number_of_steps), signals_(signals_of(model)) {}

  Timeline plan() {
    for (const Signal& signal : signals_) add_curve_points(signal);
    for (const Signal& signal : signals_) {
      for (const double time : signal.course.jumps) {
        if (!is_output_time(time)) stops_.insert(time);
      }
    }
    for (const Signal& signal : signals_) add_reversals(signal);
    Timeline timeline{divided()};
    for (const Signal& signal : signals_) {
      if (signal.course.pole.value_or(infinity) >= timeline.pole) continue;
      timeline.pole = signal.course.pole.value_or(infinity);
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
    return std::abs(time - nearest_output_time(time)) <= coincident_time * step_;
  }

  void add_curve_points(const Signal& signal) {
    for (const LoadCurve* curve : signal.condition->value.curves()) {
      const std::map<double, double>& points = curve->points;
      for (auto point = points.upper_bound(0); point != points.end() && point->first < setup_.end_time; ++point) {
        const auto [time, value] = *point;
        const double from = point == points.begin() ? time - step_ : std::prev(point)->first;
        const double to = std::next(point) == points.end() ? time + step_ : std::next(point)->first;
        const double line = std::lerp((*curve)(from), (*curve)(to), (time - from) / (to - from));
        if (std::abs(value - line) <= in_line * std::abs(value)) continue;
        if (!is_output_time(time) || !signal.hardly_changes(time, nearest_output_time(time))) stops_.insert(time);
      }
    }
  }

  /// A reversal needs no stop if the one just before or after it has nearly its value, and no other reversal lies
  /// between.
  void add_reversals(const Signal& signal) {
    const std::vector<double>& times = signal.course.reversals;
    for (int k = 0; k < count(times); ++k) {
      const auto serves = [&](double stop) {
        return (k == 0 || stop > times[k - 1]) && (k + 1 == count(times) || stop < times[k + 1]) &&
               signal.hardly_changes(stop, times[k]);
      };
      const auto after = stops_.lower_bound(times[k]);
      const bool served =
          serves(setup_.output_time(step_of(times[k]))) || serves(setup_.output_time(step_of(times[k]) + 1)) ||
          (after != stops_.end() && serves(*after)) || (after != stops_.begin() && serves(*std::prev(after)));
      if (!served) stops_.insert(times[k]);
    }
  }

  /// Adds the times inside one part of a step.
  void divide(double from, double to, std::vector<double>& times) const {
    double change = 0;
    for (const Signal& signal : signals_) {
      // Shorter steps do not soften a jump.
      const std::vector<double>& jumps = signal.course.jumps;
      const auto jump = std::lower_bound(jumps.begin(), jumps.end(), from - coincident_time * step_);
      const double start =
          jump != jumps.end() && *jump <= from + coincident_time * step_ ? std::lerp(from, to, coincident_time) : from;
      const double fraction = std::abs(signal(to) - signal(start)) / signal.course.range;
      if (std::isfinite(fraction)) change = std::max(change, std::min(fraction, 1.0));
    }
    const int parts = static_cast<int>(std::ceil(steps_per_range * (change - 2 * load_resolution)));
    for (int k = 1; k < parts; ++k) times.push_back(std::lerp(from, to, static_cast<double>(k) / parts));
  }

  std::vector<double> divided() const {
    std::vector<double> times;
    for (auto stop = stops_.begin(); stop != stops_.end();) {
      const int step = step_of(*stop);
      double from = setup_.output_time(step);
      for (; stop != stops_.end() && step_of(*stop) == step; from = *stop++) {
        divide(from, *stop, times);
        times.push_back(*stop);
      }
      divide(from, setup_.output_time(step + 1), times);
      if (count(times) + setup_.number_of_steps > max_time_steps) {
        throw Error("Following the peaks of the loads passes the limit of " + std::to_string(max_time_steps) +
                    " steps at t = " + to_text(from) +
                    ". Lower EndTime, or choose NumberOfSteps so that the steps fall on the peaks.");
      }
    }
    return times;
  }

  const Setup& setup_;
  double step_;
  std::vector<Signal> signals_;
  std::set<double> stops_;
};

}  // namespace

Timeline plan_steps(const Model& model) { return Planner(model).plan(); }

}  // namespace sgbem
