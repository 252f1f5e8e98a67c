#include "solver/model/load_variation.h"

#include "solver/base/error.h"
#include "solver/base/text.h"
#include "solver/input/formulas/enclosure.h"

namespace sgbem {
namespace {

/// The shortest time interval of the bisection, as a fraction of the end time. A change within one counts as a jump.
constexpr double min_time_interval = 1e-11;
/// A load whose interval-arithmetic bound is infinite has a pole if it exceeds its largest sample by this factor.
constexpr double pole_factor = 1e4;
/// A range below this fraction of the value's magnitude is round-off, as in sin(t)^2 + cos(t)^2.
constexpr double min_relative_range = 1e-6;
/// The limit on the bisection's cost, in intervals times characters of the formula. Reaching it takes a few seconds.
constexpr double max_scan_cost = 3e8;
/// The number of times at which a formula is sampled to estimate its range.
constexpr int range_samples = 64;

/// Returns the bounds of the sampled values. The times form a golden-ratio sequence, which aliases with no period.
Interval sample(const Condition& condition, Vec3 position, double end_time) {
  Interval bounds{infinity, -infinity};
  for (int k = 0; k < range_samples; ++k) {
    const double value = condition.value.at(end_time * std::fmod(k * std::numbers::phi, 1), position);
    if (std::isfinite(value)) bounds = {std::min(bounds.low, value), std::max(bounds.high, value)};
  }
  return bounds.low <= bounds.high ? bounds : Interval{0, 0};
}

class LoadScanner {
 public:
  LoadScanner(const Condition& condition, Vec3 position, double end_time, double min_range)
      : condition_(condition),
        position_(position),
        end_time_(end_time),
        min_range_(min_range),
        bounds_(sample(condition, position, end_time)),
        sampled_magnitude_(bounds_.size()) {}

  LoadVariation run() {
    add(at(0));
    scan(at(0), at(end_time_));
    if (result_.pole) bounds_ = sample(condition_, position_, end_time_);
    result_.range = range();
    find_reversals();
    return result_;
  }

 private:
  struct Point {
    double time, value;
  };

  Point at(double time) const { return {time, condition_.value.at(time, position_)}; }
  double range() const { return std::max({bounds_.width(), min_range_, min_relative_range * bounds_.size()}); }

  void add(Point point) {
    if (!std::isfinite(point.value)) return;  // reported later, if a time step evaluates it
    points_.push_back(point);
    if (std::abs(point.value) <= pole_factor * sampled_magnitude_ || sampled_magnitude_ == 0) {
      bounds_ = {std::min(bounds_.low, point.value), std::max(bounds_.high, point.value)};
    }
  }

  /// Bisects (a, b], and appends points between which the value is monotonic or nearly constant.
  void scan(Point a, Point b) {
    if (result_.pole || (std::isnan(a.value) && std::isnan(b.value))) return;
    cost_ += static_cast<double>(condition_.value.text().size()) + 20;
    if (cost_ > max_scan_cost) {
      throw Error(condition_.place + ": the formula " + in_quotes(condition_.value.text()) +
                  " reverses too often to be followed, by t = " + to_text(a.time) +
                  ". Lower its frequency or EndTime.");
    }
    const auto [value, rate] = condition_.value.enclose_at(a.time, b.time, position_);
    const double span = b.time - a.time;
    const bool monotonic = rate.size() < infinity && !rate.straddles(0);
    if (monotonic || std::min(value.width(), rate.size() * span) <= load_resolution / 4 * range()) return add(b);
    if (span > min_time_interval * end_time_) {
      const Point middle = at(a.time + span / 2);
      scan(a, middle);
      return scan(middle, b);
    }
    if (value.size() == infinity && sampled_magnitude_ > 0 && std::abs(a.value) > pole_factor * sampled_magnitude_) {
      result_.pole = b.time;
    } else if (std::abs(b.value - a.value) > load_resolution * range()) {
      result_.jumps.push_back(a.time);
    }
    add(b);
  }

  /// Records an extremum as a load reversal once the load has moved back by a significant fraction of its range.
  void find_reversals() {
    if (points_.empty()) return;
    const double threshold = load_resolution * result_.range;
    Point extremum = points_[0];
    double trend = 0;
    for (const Point& point : points_) {
      const double change = point.value - extremum.value;
      if (trend * change <= 0 && std::abs(change) <= threshold) continue;
      if (trend * change < 0) result_.reversals.push_back(extremum.time);
      trend = change > 0 ? 1 : -1;
      extremum = point;
    }
  }

  const Condition& condition_;
  Vec3 position_;
  double end_time_;
  double min_range_;
  Interval bounds_;
  double sampled_magnitude_;
  double cost_ = 0;
  std::vector<Point> points_;
  LoadVariation result_;
};

}  // namespace

double sampled_range(const Condition& condition, Vec3 position, double end_time) {
  return sample(condition, position, end_time).width();
}

LoadVariation scan_load(const Condition& condition, Vec3 position, double end_time, double min_range) {
  return LoadScanner(condition, position, end_time, min_range).run();
}

}  // namespace sgbem
