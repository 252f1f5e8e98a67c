// Records how long generated models take at a tolerance of 0.01: random_times FIRST_SEED COUNT SECONDS
// A solve is stopped after SECONDS of processor time. Prints a line of CSV for each model, and then each family's
// median and the number of its models that end in time. Fails if more than 1% of all models do not.
#include <iostream>

#include "solver/base/limits.h"
#include "solver/base/text.h"
#include "testing/support/studies.h"

namespace {

using namespace sgbem;

const char* outcome_of(const test::Case& model, double seconds) {
  try {
    const test::LimitedSolve solve = test::solve_within(model, {.elements = max_model_elements, .seconds = seconds});
    if (solve.was_stopped || !solve.solution) return "stopped";
    if (!solve.solution->failure().empty()) return "failed";
    return solve.solution->estimated_error() <= model.setup.error_tolerance ? "reached" : "not reached";
  } catch (const Error&) {
    return "failed";
  }
}

}  // namespace

int main(int argc, char** argv) {
  if (argc != 4) {
    std::cerr << "Usage: random_times FIRST_SEED COUNT SECONDS\n";
    return 2;
  }
  const unsigned first = std::stoul(argv[1]);
  const unsigned number = std::stoul(argv[2]);
  const double limit = std::stod(argv[3]);
  std::map<std::string, std::vector<double>> times;
  std::cout << "family,seed,outcome,seconds\n";
  for (unsigned seed = first; seed < first + number; ++seed) {
    test::Case model = test::study_model(seed);
    model.setup.error_tolerance = 0.01;
    const double start = test::processor_seconds();
    const char* outcome = outcome_of(model, limit);
    const double seconds = times[test::study_family(seed)].emplace_back(test::processor_seconds() - start);
    std::cout << test::study_family(seed) << "," << seed << "," << outcome << "," << two_digits(seconds) << std::endl;
  }
  long late = 0;
  for (auto& [family, own] : times) {
    std::ranges::sort(own);
    const long beyond = own.end() - std::ranges::upper_bound(own, limit);
    late += beyond;
    std::cerr << family << ": " << count(own) - beyond << " of " << own.size() << " end in time; the median is "
              << two_digits(own[own.size() / 2]) << " s.\n";
  }
  return 100 * late <= number ? 0 : 1;
}
