#pragma once

#include <vector>

#include "solver/analysis/small_sliding/interface.h"
#include "solver/analysis/small_sliding/small_sliding_state.h"

namespace sgbem {

/// Selects the few steps whose deformed geometry is checked: the first, the last, those with an extremum of a motion, a
/// pair's force or slip, or the stored energy, and enough others that no body can pass through another undetected.
class CriticalSteps {
 public:
  explicit CriticalSteps(const Interface& interface);

  void observe(const SmallSlidingState& now);

  /// Returns the selected steps in ascending order.
  std::vector<int> steps() const;
  /// Returns the step in which a pair has its maximum normal force.
  int peak_step_of(int pair) const { return signals_[pair].high_step; }
  /// Returns the maximum resultant force of any pair, load or support.
  double largest_force() const { return largest_force_; }

  double largest_energy() const { return largest_energy_; }

 private:
  /// The running extremes of one monitored scalar.
  struct Signal {
    double first = 0, last = 0, low = 0, high = 0;
    int low_step = 0, high_step = 0;
    double at_last_travel_step = 0;
  };

  /// Records a monitored scalar. Returns its absolute change since the last step selected for the distance moved.
  double update_signal(int signal, double value);

  const Interface& interface_;
  double travel_interval_;             ///< the distance that anything may move before another step is selected
  std::vector<double> probe_lengths_;  ///< per load or support output: the factor that makes it a length; 0 for forces
  int step_ = -1;
  std::vector<Signal> signals_;    ///< the extremes of each monitored scalar, starting with the pairs' forces
  std::vector<int> travel_steps_;  ///< the steps selected because of the distance moved
  double largest_force_ = 0;
  double largest_energy_ = 0;
};

}  // namespace sgbem
