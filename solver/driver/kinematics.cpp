#include "solver/driver/kinematics.h"

#include "solver/analysis/failure.h"
#include "solver/post/accuracy/contact_paths.h"

namespace sgbem {
namespace {

/// A prescribed rotation above this angle, in radians, selects large sliding without trying small sliding first.
constexpr double large_rotation_angle = 0.1;

bool prescribes_large_rotation(const Model& model) {
  return std::ranges::any_of(model.conditions, [&](const Condition& condition) {
    if (condition.kind != Condition::Kind::rotation) return false;
    for (int step = 0; step <= model.setup.number_of_steps; ++step) {
      if (std::abs(condition.value(model.setup.output_time(step))) > large_rotation_angle) return true;
    }
    return false;
  });
}

/// Whether a grip has a prescribed moment. Its body may then rotate far before it reaches equilibrium.
bool has_hinge(const Model& model) {
  return std::ranges::any_of(model.conditions, [&](const Condition& condition) {
    return condition.kind == Condition::Kind::moment && model.is_grip(condition.tag);
  });
}

/// Whether the pair has a contact node in any step.
bool is_ever_paired(const SolutionHistory& solution, int pair) {
  for (int step = 0; step < solution.size(); ++step) {
    if (std::ranges::count(solution.contacts(step).nodes(), pair, &ContactNode::pair) > 0) return true;
  }
  return false;
}

/// Returns `fallback`, whose validity check warns, if the solve is stopped before it has a complete answer.
AcceptedRun solve_or_keep(Model model, const std::function<AcceptedRun(Model)>& solve, AcceptedRun fallback) {
  try {
    AcceptedRun accepted = solve(std::move(model));
    if (!accepted.run->analysis->was_stopped) return accepted;
  } catch (const Stopped&) {
    // Not even one step was solved.
  }
  fallback.stop_reason =
      "The run was stopped in large sliding, and that of small sliding is kept. Apply again to finish it.";
  fallback.error = 1;
  return fallback;
}

}  // namespace

AcceptedRun solve_with_sliding(Model model, const std::function<AcceptedRun(Model)>& solve) {
  if (model.setup.sliding == Sliding::automatic && prescribes_large_rotation(model))
    model.setup.sliding = Sliding::large;
  if (model.setup.sliding != Sliding::automatic) return solve(std::move(model));

  const auto try_large = [&]() -> std::optional<AcceptedRun> {
    if (model.pairs.empty() && !model.setup.find_contacts && !has_hinge(model)) return std::nullopt;
    model.setup.sliding = Sliding::large;
    try {
      AcceptedRun accepted = solve(std::move(model));
      if (accepted.run->analysis->failure.empty() || accepted.run->analysis->was_stopped) return accepted;
    } catch (const Stopped&) {
      throw;
    } catch (const Error&) {
      // Large sliding failed too. Return nothing, so that the caller reports the clearer error of small sliding.
    }
    return std::nullopt;
  };

  AcceptedRun small_run;
  try {
    small_run = solve(model);
  } catch (const EdgesNotFacing& error) {
    std::optional<AcceptedRun> large_run = try_large();
    if (!large_run || !(is_ever_paired(large_run->run->solution, error.pair) ||
                        contains(ContactPaths(large_run->run->solution).travels, true)))
      throw;
    return std::move(*large_run);
  } catch (const NoEquilibrium& error) {
    if (!error.should_try_large_sliding()) throw;
    std::optional<AcceptedRun> large_run = try_large();
    if (!large_run) throw;
    return std::move(*large_run);
  }
  if (!small_run.stop_reason.empty() || small_run.run->analysis->was_stopped) return small_run;
  if (small_run.run->validity.motion_error_ratio() > 0) {
    model.setup.sliding = Sliding::large;
    if (model.setup.time_limit > 0) return solve_or_keep(std::move(model), solve, std::move(small_run));
    small_run = {};  // frees its memory
    return solve(std::move(model));
  }
  if (!small_run.run->analysis->lost_equilibrium) return small_run;
  return try_large().value_or(std::move(small_run));
}

}  // namespace sgbem
