#pragma once

#include <vector>

#include "solver/analysis/small_sliding/interface.h"
#include "solver/analysis/small_sliding/small_sliding_state.h"

namespace sgbem {

/// Watches a run for the few steps at which its deformed curves are worth testing: the first and the last, those where
/// a motion, a contact's force or slip or the stored energy is at an extreme, and enough between them that no body can
/// pass through another unseen.
class CriticalSteps {
 public:
  explicit CriticalSteps(const Interface& interface);

  void watch(const SmallSlidingState& now);

  /// In order.
  std::vector<int> steps() const;

  /// The step at which a pair has its largest normal force.
  int peak_of(int pair) const { return signals_[pair].high_step; }

  /// The largest force of a pair, a load or a support.
  double largest_force() const { return largest_force_; }

  double largest_energy() const { return largest_energy_; }

 private:
  struct Signal {
    double first = 0, last = 0, low = 0, high = 0;
    int low_step = 0, high_step = 0;
    double when_tested = 0;
  };

  /// Returns how far the value has come since the last step that was added for travel.
  double follow(int signal, double value);

  const Interface& interface_;
  double stride_;               ///< the travel after which a step is added
  std::vector<double> levers_;  ///< by probe: what turns its value into a length; 0 for forces
  int step_ = -1;
  std::vector<Signal> signals_;  ///< the pairs' forces come first
  std::vector<int> travelled_;
  double largest_force_ = 0;
  double largest_energy_ = 0;
};

}  // namespace sgbem
