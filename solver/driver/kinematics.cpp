#include "solver/driver/kinematics.h"

#include <optional>
#include "solver/analysis/failure.h"
#include "solver/driver/adapt/paths.h"

namespace sgbem {
namespace {

/// A rigid body or a grip that is turned by this many radians needs no trial in small sliding.
constexpr double surely_large = 0.1;

bool turns_far(const Model& model) {
  return std::any_of(model.conditions.begin(), model.conditions.end(), [&](const Condition& condition) {
    if (condition.kind != Condition::Kind::rotation) return false;
    for (int step = 0; step <= model.setup.number_of_steps; ++step) {
      if (std::abs(condition.value(model.setup.output_time(step))) > surely_large) return true;
    }
    return false;
  });
}

/// Such a body may swing until its own loads hold it.
bool has_hinge(const Model& model) {
  return std::any_of(model.conditions.begin(), model.conditions.end(), [&](const Condition& condition) {
    return condition.kind == Condition::Kind::moment && model.is_grip(condition.tag);
  });
}

bool comes_near(const SolutionHistory& solution, int pair) {
  for (int step = 0; step < solution.size(); ++step) {
    const std::vector<ContactNode>& nodes = solution.contacts(step).nodes();
    if (std::any_of(nodes.begin(), nodes.end(), [&](const ContactNode& node) { return node.pair == pair; }))
      return true;
  }
  return false;
}

}  // namespace

AcceptedRun solve_with_sliding(Model model, const std::function<AcceptedRun(Model)>& solve) {
  if (model.setup.sliding == Sliding::automatic && turns_far(model)) model.setup.sliding = Sliding::large;
  if (model.setup.sliding != Sliding::automatic) return solve(std::move(model));

  const auto try_large = [&]() -> std::optional<AcceptedRun> {
    if (model.pairs.empty() && !model.setup.find_contacts && !has_hinge(model)) return std::nullopt;
    model.setup.sliding = Sliding::large;
    try {
      AcceptedRun answer = solve(std::move(model));
      if (answer.run->analysis->failure.empty() || answer.run->analysis->was_stopped) return answer;
    } catch (const Stopped&) {
      throw;
    } catch (const Error&) {
      // Small sliding's own message is the nearer to the cause.
    }
    return std::nullopt;
  };

  AcceptedRun small;
  try {
    small = solve(model);
  } catch (const EdgesNotFacing& error) {
    std::optional<AcceptedRun> large = try_large();
    if (!large ||
        !(comes_near(large->run->solution, error.pair) || contains(Paths(large->run->solution).travels, true)))
      throw;
    return std::move(*large);
  } catch (const NoEquilibrium& error) {
    if (!error.is_worth_following()) throw;
    std::optional<AcceptedRun> large = try_large();
    if (!large) throw;
    return std::move(*large);
  }
  if (!small.stop.empty() || small.run->analysis->was_stopped) return small;
  if (small.run->check.excess_of_motion() > 0) {
    small = {};  // to make room
    model.setup.sliding = Sliding::large;
    return solve(std::move(model));
  }
  if (!small.run->analysis->lost_equilibrium) return small;
  return try_large().value_or(std::move(small));
}

}  // namespace sgbem
