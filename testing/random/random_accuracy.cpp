// Compares the reported error of generated models with the true one: random_accuracy FIRST_SEED COUNT WORK [SECONDS]
// The seeds cycle through the families. Each model is solved to both tolerances, and on its given mesh. The reference
// is solved to a third of the stricter tolerance. A solve is stopped when its elements, summed over its steps, exceed
// WORK, or after SECONDS.
// Prints a line of CSV for each solve, and then a summary in which every model is counted.
#include <iostream>

#include "solver/base/text.h"
#include "testing/support/differences.h"
#include "testing/support/studies.h"

namespace {

using namespace sgbem;

constexpr std::array tolerances{0.02, 0.005};
/// A reference is the truth for a tolerance if its own measured error is below this fraction of it.
constexpr double truth_fraction = 1.0 / 3;
/// A solve is also stopped at a mesh of more elements than this.
constexpr int max_elements = 4000;

struct Tally {
  int unfinished = 0;  ///< the solve was stopped, or failed
  int without_truth = 0;
  int compared = 0;
  int within = 0;
  int silently_wrong = 0;  ///< off by more than twice the tolerance, without a warning
  int needless_warnings = 0;
};

struct GivenTally {
  int in_range = 0;  ///< given meshes whose true error is between 0.5% and 30%
  int well_estimated = 0;
};

std::optional<Solution> solve(test::Case model, double tolerance, const test::Limits& limits) {
  model.setup.error_tolerance = tolerance;
  try {
    return test::solve_within(model, limits).solution;
  } catch (const Error&) {
    return std::nullopt;
  }
}

/// The reference for a given mesh is the fine mesh with the same steps, since those are then the user's choice.
void study_given_mesh(unsigned seed, const test::Case& model, const Solution& reference, const test::Limits& limits,
                      GivenTally& tally) {
  const std::optional<Solution> given = solve(model, 0, limits);
  const std::optional<Solution> fine = solve({test::to_drawing(reference.model().mesh), model.setup}, 0, limits);
  if (!given || !fine || !given->failure().empty() || !fine->failure().empty()) return;
  const double error = test::SolutionErrors(*given, *fine).stiffness;
  std::cout << "plain," << seed << ",0," << given->estimated_error() << "," << error << ",stiffness,0,0,0" << std::endl;
  if (error < 0.005 || error > 0.3) return;
  ++tally.in_range;
  tally.well_estimated += given->estimated_error() >= error / 3 && given->estimated_error() <= 10 * error ? 1 : 0;
}

/// Whether a solution has a measured error and reaches the end. A stopped solve keeps its best measured answer.
bool is_measured(const std::optional<Solution>& solution) {
  return solution && !solution->errors().empty() &&
         solution->history()["Time"].back() == solution->model().setup.end_time;
}

void study(unsigned seed, const test::Limits& limits, std::array<Tally, 2>& tallies, GivenTally& given) {
  const test::Case model = test::study_model(seed);
  // The solutions for each tolerance and then the reference, up to the first that does not finish.
  std::array<std::optional<Solution>, 3> solutions;
  std::array<double, 3> times{};
  const Solution* reference = nullptr;
  for (int k = 0; k < count(solutions); ++k) {
    const double start = test::processor_seconds();
    const std::optional<Solution>& solution = solutions[k] =
        solve(model, k < count(tolerances) ? tolerances[k] : truth_fraction * tolerances.back(), limits);
    times[k] = test::processor_seconds() - start;
    if (k > 0 && is_measured(solution) &&
        (reference == nullptr || solution->estimated_error() < reference->estimated_error()))
      reference = &*solution;
    if (!solution || !solution->failure().empty()) break;
  }
  for (int k = 0; k < count(tolerances); ++k) {
    Tally& tally = tallies[k];
    const double tolerance = tolerances[k];
    const std::optional<Solution>& solution = solutions[k];
    const auto print = [&](double error, const std::string& kind) {
      std::cout << test::study_family(seed) << "," << seed << "," << tolerance << ","
                << (solution ? solution->estimated_error() : 1) << "," << error << "," << kind << ","
                << (solution ? count(solution->warnings()) : 0) << ","
                << (solution ? count(solution->model().mesh.elements) : 0) << "," << two_digits(times[k]) << std::endl;
    };
    if (!solution || !solution->failure().empty()) {
      ++tally.unfinished;
      print(0, "unfinished");
    } else if (reference == nullptr || reference == &*solution ||
               reference->estimated_error() > truth_fraction * tolerance) {
      ++tally.without_truth;
      print(0, "no truth");
    } else {
      const auto [error, kind] = test::SolutionErrors(*solution, *reference).worst();
      ++tally.compared;
      tally.within += error <= tolerance ? 1 : 0;
      tally.silently_wrong += error > 2 * tolerance && solution->warnings().empty() ? 1 : 0;
      tally.needless_warnings += error <= tolerance && solution->estimated_error() > tolerance ? 1 : 0;
      print(error, kind);
      if (k == 0 && test::study_family(seed) == "plain") study_given_mesh(seed, model, *reference, limits, given);
    }
  }
}

/// Returns whether `number` is at most `fraction` of `of`. A sample below 100 may exceed it by two standard deviations.
bool is_rare(int number, int of, double fraction) {
  return number <= fraction * of + (of < 100 ? 2 * std::sqrt(fraction * of) : 0);
}

}  // namespace

int main(int argc, char** argv) {
  if (argc != 4 && argc != 5) {
    std::cerr << "Usage: random_accuracy FIRST_SEED COUNT WORK [SECONDS]\n";
    return 2;
  }
  std::array<Tally, 2> tallies;
  GivenTally given;
  std::cout << "family,seed,tolerance,estimate,error,worst,warnings,elements,seconds\n";
  const test::Limits limits{
      .elements = max_elements, .work = std::stod(argv[3]), .seconds = argc == 5 ? std::stod(argv[4]) : infinity};
  const unsigned first = std::stoul(argv[1]);
  for (unsigned seed = first; seed < first + std::stoul(argv[2]); ++seed) study(seed, limits, tallies, given);
  bool passes = is_rare(given.in_range - given.well_estimated, given.in_range, 0.05);
  for (int k = 0; k < count(tolerances); ++k) {
    const Tally& tally = tallies[k];
    std::cerr << "At " << tolerances[k] << ", " << tally.within << " of " << tally.compared
              << " models are within the tolerance, " << tally.silently_wrong
              << " are over twice off without a warning, and " << tally.needless_warnings << " warn needlessly. "
              << tally.without_truth << " more have no truth, and " << tally.unfinished << " did not finish.\n";
    passes = passes && tally.compared > 0 && is_rare(tally.compared - tally.within, tally.compared, 0.05) &&
             tally.silently_wrong == 0 && is_rare(tally.needless_warnings, tally.compared, 0.02);
  }
  std::cerr << "On " << given.well_estimated << " of " << given.in_range
            << " given meshes, the estimate is from a third to ten times the error.\n";
  return passes ? 0 : 1;
}
