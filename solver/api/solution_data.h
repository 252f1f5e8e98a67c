#pragma once

#include <mutex>

#include "solver/driver/adapt/adaptive_loop.h"
#include "solver/driver/watch_results.h"
#include "solver/solve.h"

namespace sgbem {

struct Solution::Data {
  Data(AcceptedRun kept, const ProgressCallback& report);

  /// Whether a time lies within the solved steps, or the run was complete.
  bool has_solved(double time) const;

  AcceptedRun accepted;
  const Run& run = *accepted.run;
  std::vector<int> pair_numbers = number_pairs(run.solution);
  std::optional<History> own_history = without_omitted_pairs(run.solution, pair_numbers);  ///< if it is not the run's
  std::unique_ptr<Frames> frames = run.analysis->frames(pair_numbers);
  StressSurvey survey{run.solution, run.singularities};
  std::mutex mutex;  ///< guards what `frames` and `survey` cache between calls
  WatchResults watched;
  std::vector<std::string> warnings = run.warnings();
  std::string summary;
};

}  // namespace sgbem
