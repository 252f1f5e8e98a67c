#include "solver/driver/watch_results.h"

#include "solver/base/text.h"
#include "solver/model/watches.h"

namespace sgbem {

std::vector<int> surveyed_steps(const Run& run) {
  std::set<int> steps(run.samples.steps.begin(), run.samples.steps.end());
  for (const double time : run.solution.history()["Time"]) steps.insert(run.solution.step_at(time));
  return {steps.begin(), steps.end()};
}

std::string describe(const Run& run, const StressSurvey::Highest& peak) {
  return with_digits(peak.value, 4) + " at " + to_text(peak.position) +
         ", t = " + to_text(run.solution.times()[peak.step]) +
         (peak.is_on_flank ? ", beside a singular point" : (peak.is_inside ? ", below the surface" : ""));
}

WatchResults::WatchResults(const Run& run, StressSurvey& survey, const ProgressCallback& report) {
  const std::vector<Watch>& watches = run.model().watches;
  if (watches.empty()) return;
  const std::vector<double>& times = run.solution.history()["Time"];
  columns.assign(watches.size(), std::vector(times.size(), std::numeric_limits<double>::quiet_NaN()));
  highest.resize(watches.size());
  std::vector<StressSurvey::Region> regions;
  regions.reserve(watches.size());
  for (const Watch& watch : watches) regions.push_back(survey.region(watch.tag, watch.bodies));
  is_between_outputs.resize(watches.size());
  const std::vector<int> outputs = run.solution.output_steps();
  std::vector<double> at_outputs(watches.size());
  try {
    int row = 0;
    survey.for_each(surveyed_steps(run), [&](const StressSurvey::Step& step) {
      const bool is_listed = row < count(times) && times[row] == run.solution.times()[step.index];
      for (int w = 0; w < count(watches); ++w) {
        const StressSurvey::Highest own = survey.highest(step, regions[w], StressSurvey::measure_of(watches[w]));
        if (own.node < 0) continue;
        if (is_listed) columns[w][row] = watches[w].tag >= 0 ? own.value : watches[w].strength / own.value;
        if (std::ranges::binary_search(outputs, step.index)) at_outputs[w] = std::max(at_outputs[w], own.value);
        if (own.value >= highest[w].value) highest[w] = own;
      }
      row += is_listed ? 1 : 0;
      report(1);
    });
  } catch (const Stopped&) {
    was_stopped = true;
    return;
  }
  for (int w = 0; w < count(watches); ++w) {
    const double tolerance = std::max(run.model().setup.error_tolerance, warning_tolerance);
    // A tag's tension follows its von Mises stress. A body without deformation has only round-off.
    const double scale = highest[watches[w].is_tension ? w - 1 : w].value;
    if (highest[w].value - at_outputs[w] > tolerance * scale &&
        run.samples.deformations[run.model().mesh.nodes[highest[w].node].body] > 0) {
      warnings.push_back(watches[w].column + ": the highest stress, " + describe(run, highest[w]) +
                         ", lies between two output times, where its error is not measured. Choose NumberOfSteps so "
                         "that this is an output time.");
      is_between_outputs[w] = true;
    }
    if (highest[w].node < 0) {
      warnings.push_back(watches[w].column + " has no value, since all its nodes lie at singular points. " +
                         (run.model().setup.error_tolerance > 0
                              ? "Watch a longer edge, or draw the radius of the corner."
                              : "Set ErrorTolerance, or use smaller elements there."));
    } else if (watches[w].tag < 0 && highest[w].value > watches[w].strength) {
      warnings.push_back(yield_warning(run.model().body_name(watches[w].bodies[0]), watches[w].strength,
                                       highest[w].value, describe(run, highest[w])));
    }
  }
}

}  // namespace sgbem
