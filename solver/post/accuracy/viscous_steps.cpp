#include "solver/post/accuracy/viscous_steps.h"

namespace sgbem {
namespace {

/// The strain rate jumps within a step if its values in the steps before and after differ by this factor.
constexpr double min_rate_jump = 1.5;
/// A step of this fraction of the relaxation time dissipates under a third of what a sudden force does in all.
constexpr double short_step_fraction = 0.2;

}  // namespace

/// A step dissipates the square of its mean strain rate a, and so loses the variance of that rate. If the rate jumps
/// from a_0 to a_1, the variance is (a - a_0) (a_1 - a).
double dissipation_lost_at_jumps(const SolutionHistory& solution) {
  const std::vector<double>& dissipation = solution.viscous_dissipations();
  const auto length = [&](int step) { return solution.times()[step] - solution.times()[step - 1]; };
  const auto rate = [&](int step) {
    return step == 0 ? 0 : std::sqrt((dissipation[step] - dissipation[step - 1]) / length(step));
  };
  double lost = 0;
  for (int step = 1; step + 1 < solution.size(); ++step) {
    const auto [low, high] = std::minmax({rate(step - 1), rate(step + 1)});
    if (high > min_rate_jump * low) lost += length(step) * std::max(0.0, (rate(step) - low) * (high - rate(step)));
  }
  return lost;
}

bool is_strained_at_once(const SolutionHistory& solution) {
  const std::vector<double>& dissipation = solution.viscous_dissipations();
  return solution.size() > 1 && solution.times()[1] < short_step_fraction * solution.model.setup.relaxation_time &&
         2 * dissipation[1] > dissipation.back();
}

}  // namespace sgbem
