// Compares the estimated error of generated models with the true one: random_accuracy FIRST_SEED COUNT
// Prints a line of CSV for each model, and then a summary. The reference solution has a tenth of the tolerance.
#include <iostream>

#include "solver/base/text.h"
#include "testing/support/differences.h"
#include "testing/support/generator.h"

namespace {

using namespace sgbem;

/// The values of ErrorTolerance, through which the seeds cycle.
constexpr std::array tolerances{0.02, 0.03, 0.05};
/// The maximum number of output steps. More steps would only repeat the same behaviour.
constexpr int max_steps = 8;
/// The maximum number of elements. With finer meshes the study would take hours.
constexpr int max_elements = 1100;

struct Tally {
  int models = 0;
  int within = 0;
  int unreported_errors = 0;
  int in_range = 0;  ///< drawn meshes whose true error is between 0.5% and 30%
  int well_estimated = 0;
  int false_alarms = 0;  ///< estimates that cause a warning although the true error is below 2%
  int without_reference = 0;
};

bool has_contact(const History& history) {
  for (int c = 0; c < count(history.names); ++c) {
    const std::vector<double>& column = history.columns[c];
    if (history.names[c].starts_with("ContactLength") && *std::ranges::max_element(column) > 0) return true;
  }
  return false;
}

void study(unsigned seed, Tally& tally) {
  test::Case model = test::random_model(seed);
  model.setup.number_of_steps = std::min(model.setup.number_of_steps, max_steps);
  model.setup.solver = ContactMethod::automatic;
  model.setup.adaptive_steps = false;
  // Above a friction coefficient of about 1, a step's solution may not be unique, so there is no reference.
  for (int cell = 2; cell < count(model.setup.contacts); cell += 4)
    model.setup.contacts[cell] = exact_text(0.4 * std::stod(model.setup.contacts[cell]));
  if (!test::error_message_of(model).empty()) return;  // the reduced friction may no longer restrain a body
  const Solution given = model.solve();
  // The reference solutions of four or five bodies take minutes.
  if (!has_contact(given.history()) || given.model().mesh.bodies.size() > 3) return;
  const auto solve_to = [&](double tolerance) {
    test::Case strict = model;
    strict.setup.error_tolerance = tolerance;
    Solver solver;
    bool too_large = false;
    solver.on_round = [&](int, int elements) { too_large = elements > max_elements; };
    return solver.solve(strict.drawing, strict.setup, [&](double) { return !too_large; });
  };
  const double tolerance = tolerances[seed % tolerances.size()];
  const Solution adapted = solve_to(tolerance);
  const Solution reference = solve_to(tolerance / 10);
  if (reference.estimated_error() > tolerance / 3 || !adapted.failure().empty() || !reference.failure().empty()) {
    ++tally.without_reference;
    return;
  }
  if (!has_contact(reference.history())) return;  // contact on the drawn mesh only: there may be no stress to compare
  const test::SolutionErrors of_adapted(adapted, reference);
  // The reference for a drawn mesh is the fine mesh with the same steps, since those are then the user's choice.
  const double of_given =
      test::SolutionErrors(given, test::Case{test::to_drawing(reference.model().mesh), model.setup}.solve())
          .stiffness();
  ++tally.models;
  tally.within += of_adapted.all() <= tolerance ? 1 : 0;
  tally.unreported_errors += of_adapted.all() > 3 * tolerance && adapted.warnings().empty() ? 1 : 0;
  tally.false_alarms += given.estimated_error() > 0.05 && of_given < 0.02 ? 1 : 0;
  if (of_given >= 0.005 && of_given <= 0.3) {
    ++tally.in_range;
    tally.well_estimated += given.estimated_error() >= of_given / 3 && given.estimated_error() <= 10 * of_given ? 1 : 0;
  }
  std::cout << seed << "," << given.estimated_error() << "," << of_given << "," << tolerance << ","
            << adapted.estimated_error() << "," << of_adapted.all() << "," << adapted.warnings().size() << std::endl;
}

/// Returns whether `number` is at least 95% of `of`. A sample below 100 may fall short by two standard deviations.
bool is_95_percent(int number, int of) { return of - number <= 0.05 * of + (of < 100 ? 2 * std::sqrt(0.05 * of) : 0); }

}  // namespace

int main(int argc, char** argv) {
  if (argc != 3) {
    std::cerr << "Usage: random_accuracy FIRST_SEED COUNT\n";
    return 2;
  }
  Tally tally;
  std::cout << "seed,given estimate,given error,tolerance,estimate,error,warnings\n";
  for (unsigned seed = std::stoul(argv[1]); tally.models < std::stoi(argv[2]); ++seed) {
    try {
      study(seed, tally);
    } catch (const std::exception& error) {
      std::cerr << "seed " << seed << ": " << error.what() << "\n";
      return 1;
    }
  }
  std::cerr << tally.within << " of " << tally.models << " models are within their tolerance, and "
            << tally.unreported_errors
            << " are over three times off without a warning. The estimate is from a third to ten times the error on "
            << tally.well_estimated << " of " << tally.in_range
            << " given meshes, and it warns of an error below 2% on " << tally.false_alarms << ". "
            << tally.without_reference
            << " more models have no truth, since the strict solve grew too large or did not reach a third of the "
               "tolerance.\n";
  return tally.models > 0 && is_95_percent(tally.within, tally.models) && tally.unreported_errors == 0 &&
                 is_95_percent(tally.well_estimated, tally.in_range)
             ? 0
             : 1;
}
