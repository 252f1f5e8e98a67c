#pragma once

#include <utility>

#include "solver/analysis/timeline.h"
#include "solver/post/checks/findings.h"
#include "solver/post/results/small_sliding_history.h"

namespace sgbem {

/// Where and when the bodies first touch, in small sliding. Across a gap, two curved edges have other common normals
/// and another relative curvature than where they meet, so the pairing of the drawing only serves to find that place.
class FirstContacts {
 public:
  /// Finds the first contacts of a run that was paired at `shifts()`. Returns whether it must be paired and run again.
  bool update(const SmallSlidingHistory& solution);
  /// The same for bodies that penetrate each other without any force, because they meet far from where they were
  /// paired.
  bool update_missed(const SmallSlidingHistory& solution, const ValidityCheck& check);

  const Shifts& shifts() const { return shifts_; }
  /// Adds a step that ends at each first contact, so that friction takes no part of the approach for slip. The rest
  /// of the step that it cuts is divided like a planned one.
  Timeline added_to(Timeline timeline, const Setup& setup) const;
  /// Makes `added_to` add no steps from now on. Returns whether it would have added any.
  bool omit_arrival_steps() { return !times_.empty() && std::exchange(adds_steps_, false); }

 private:
  Shifts shifts_;
  std::map<Shifts::Key, double> times_;
  bool adds_steps_ = true;
};

}  // namespace sgbem
