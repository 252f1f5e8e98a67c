// Solves and audits generated models: random_models FIRST_SEED COUNT [mprgp]
// Models whose bodies never touch are skipped and not counted. With "mprgp", all models use that solver.
#include <iostream>

#include "testing/support/audit.h"
#include "testing/support/false_alarms.h"
#include "testing/support/generator.h"

namespace {

using namespace sgbem;

/// The maximum fraction of MPRGP models that fall back to the automatic solver. docs/verification.md has the true rate.
constexpr double max_fallback_rate = 0.07;
/// The maximum fraction of models with a warning about a correct solution.
constexpr double max_false_alarm_rate = 0.02;

struct Tally {
  int models = 0;
  int failures = 0;
  int warned = 0;
  int warned_failures = 0;
  int false_alarms = 0;
  int with_mprgp = 0;
  int fallbacks = 0;
  double steps = 0;  ///< of the automatic solver
  double iterations = 0;
  std::pair<double, unsigned> worst;

  void add(const test::Outputs& outputs, unsigned seed) {
    if (outputs.model.setup.solver == ContactMethod::mprgp) {
      ++with_mprgp;
      if (!outputs.has_warning("MPRGP")) return;
      ++fallbacks;
      std::cout << "seed " << seed << ": MPRGP gave way" << std::endl;
      return;
    }
    for (const double number : outputs.history["Iterations"]) {
      worst = std::max(worst, {number, seed});
      iterations += number;
    }
    steps += count(outputs.history["Time"]) - 1;
  }
};

}  // namespace

int main(int argc, char** argv) {
  const bool all_mprgp = argc == 4 && std::string(argv[3]) == "mprgp";
  if (argc != 3 && !all_mprgp) {
    std::cerr << "Usage: random_models FIRST_SEED COUNT [mprgp]\n";
    return 2;
  }
  const unsigned first = std::stoul(argv[1]);
  const int wanted = std::stoi(argv[2]);
  Tally tally;
  unsigned seed = first;
  for (; tally.models < wanted; ++seed) {
    std::string fault;
    try {
      test::Case model = test::random_model(seed);
      if (all_mprgp) model.setup.solver = ContactMethod::mprgp;
      const test::Outputs outputs(model.solve());
      if (outputs.failure.empty() && !outputs.has_contact()) continue;
      fault = test::audit(outputs);
      tally.add(outputs, seed);
      tally.warned += test::has_validity_warning(outputs) ? 1 : 0;
      tally.false_alarms += test::is_false_alarm(outputs, fault.empty()) ? 1 : 0;
      if (!fault.empty() && (test::has_validity_warning(outputs) || outputs.has_warning("estimated error")) &&
          test::audit_mechanics(outputs).empty()) {
        ++tally.warned_failures;
        fault.clear();
      }
    } catch (const std::exception& error) {
      fault = error.what();
    }
    ++tally.models;
    if (fault.empty()) continue;
    ++tally.failures;
    std::cout << "seed " << seed << ": " << fault << std::endl;
  }
  std::cout << tally.models << " models from the seeds " << first << " to " << seed - 1 << ", " << tally.failures
            << " failed. " << tally.warned << " warn of their contacts or motion, and " << tally.false_alarms
            << " of those needlessly. " << tally.warned_failures
            << " have wrong gaps, with a warning. The automatic solver took " << tally.steps << " steps, with "
            << tally.iterations / std::max(tally.steps, 1.0) << " iterations a step, and at worst " << tally.worst.first
            << " (seed " << tally.worst.second << "). MPRGP gave way to it in " << tally.fallbacks << " of "
            << tally.with_mprgp << " models.\n";
  // A count whose expected value is below 100 may exceed it by two standard deviations.
  const auto is_within = [](int number, double expected) {
    return number <= expected + (expected < 100 ? 2 * std::sqrt(expected) : 0);
  };
  const bool rates_hold = is_within(tally.fallbacks, max_fallback_rate * tally.with_mprgp) &&
                          is_within(tally.false_alarms, max_false_alarm_rate * tally.models);
  return tally.failures == 0 && wanted > 0 && rates_hold ? 0 : 1;
}
