#include "solver/model/reversals.h"

#include "solver/base/error.h"
#include "solver/base/text.h"
#include "solver/input/formulas/enclosure.h"

namespace sgbem {
namespace {

/// Spans of time are halved down to this fraction of the run. What changes within one is a jump.
constexpr double shortest_span = 1e-11;

/// A value with no bound nearby is a pole if it is this many times as large as any sample.
constexpr double pole_size = 1e4;

/// A range below this fraction of the value is rounding, as in sin(t)^2 + cos(t)^2.
constexpr double least_variation = 1e-6;

/// The work allowed, in spans times the characters of the formula. It takes a few seconds.
constexpr double most_work = 3e8;

constexpr int samples = 64;

/// Multiples of the golden ratio fall in step with no period.
Interval sample(const Condition& condition, Vec2 position, double end_time) {
  Interval seen{infinity, -infinity};
  for (int k = 0; k < samples; ++k) {
    const double value = condition.value(end_time * std::fmod(k * std::numbers::phi, 1), position);
    if (std::isfinite(value)) seen = {std::min(seen.low, value), std::max(seen.high, value)};
  }
  return seen.low <= seen.high ? seen : Interval{0, 0};
}

class Follower {
 public:
  Follower(const Condition& condition, Vec2 position, double end_time, double least_range)
      : condition_(condition),
        position_(position),
        end_time_(end_time),
        least_range_(least_range),
        seen_(sample(condition, position, end_time)),
        sampled_size_(seen_.size()) {}

  LoadCourse run() {
    add(at(0));
    scan(at(0), at(end_time_));
    if (course_.pole) seen_ = sample(condition_, position_, end_time_);
    course_.range = range();
    find_reversals();
    return course_;
  }

 private:
  struct Point {
    double time, value;
  };

  Point at(double time) const { return {time, condition_.value(time, position_)}; }
  double range() const { return std::max({seen_.width(), least_range_, least_variation * seen_.size()}); }

  void add(Point point) {
    if (!std::isfinite(point.value)) return;  // a step that meets it reports it
    points_.push_back(point);
    if (std::abs(point.value) <= pole_size * sampled_size_ || sampled_size_ == 0) {
      seen_ = {std::min(seen_.low, point.value), std::max(seen_.high, point.value)};
    }
  }

  /// Adds points up to b, between which the value only rises, only falls, or hardly changes.
  void scan(Point a, Point b) {
    if (course_.pole || (std::isnan(a.value) && std::isnan(b.value))) return;
    work_ += static_cast<double>(condition_.value.text().size()) + 20;
    if (work_ > most_work) {
      throw Error(condition_.place + ": the formula " + in_quotes(condition_.value.text()) +
                  " reverses too often to be followed, by t = " + to_text(a.time) +
                  ". Lower its frequency or EndTime.");
    }
    const auto [value, rate] = condition_.value.enclose(a.time, b.time, position_);
    const double span = b.time - a.time;
    const bool monotonic = rate.size() < infinity && !rate.straddles(0);
    if (monotonic || std::min(value.width(), rate.size() * span) <= load_resolution / 4 * range()) return add(b);
    if (span > shortest_span * end_time_) {
      const Point middle = at(a.time + span / 2);
      scan(a, middle);
      return scan(middle, b);
    }
    if (value.size() == infinity && sampled_size_ > 0 && std::abs(a.value) > pole_size * sampled_size_) {
      course_.pole = b.time;
    } else if (std::abs(b.value - a.value) > load_resolution * range()) {
      course_.jumps.push_back(a.time);
    }
    add(b);
  }

  /// An extreme counts once the value has come back from it by the resolution.
  void find_reversals() {
    if (points_.empty()) return;
    const double least = load_resolution * course_.range;
    Point extreme = points_[0];
    double way = 0;
    for (const Point& point : points_) {
      const double change = point.value - extreme.value;
      if (way * change <= 0 && std::abs(change) <= least) continue;
      if (way * change < 0) course_.reversals.push_back(extreme.time);
      way = change > 0 ? 1 : -1;
      extreme = point;
    }
  }

  const Condition& condition_;
  Vec2 position_;
  double end_time_;
  double least_range_;
  Interval seen_;
  double sampled_size_;
  double work_ = 0;
  std::vector<Point> points_;
  LoadCourse course_;
};

}  // namespace

double sampled_range(const Condition& condition, Vec2 position, double end_time) {
  return sample(condition, position, end_time).width();
}

LoadCourse follow_load(const Condition& condition, Vec2 position, double end_time, double least_range) {
  return Follower(condition, position, end_time, least_range).run();
}

}  // namespace sgbem
