#pragma once

#include "solver/driver/run.h"
#include "solver/post/accuracy/stress_survey.h"

namespace sgbem {

/// The results of a run's `Watch`es. Each vector has an entry for each watch.
struct WatchResults {
  /// Calls `report` after each step. If that throws `Stopped`, the remaining rows are NaN.
  WatchResults(const Run& run, StressSurvey& survey, const ProgressCallback& report);

  std::vector<std::vector<double>> columns;    ///< by row of the history
  std::vector<StressSurvey::Highest> highest;  ///< over the run
  std::vector<std::string> warnings;
  std::vector<bool> is_between_outputs;  ///< by watch: whether no output time shows its highest stress
  bool was_stopped = false;
};

/// Returns the steps in which a peak over the run is sought: those of the history's rows, and of the extreme loads.
std::vector<int> surveyed_steps(const Run& run);

/// Returns a peak's value, position and time, such as "512 at (3, 4), t = 1".
std::string describe(const Run& run, const StressSurvey::Highest& peak);

}  // namespace sgbem
