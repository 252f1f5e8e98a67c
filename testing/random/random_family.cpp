// Solves and audits generated models of one family. With "large", they use the methods for large models, and with
// "many" the contact solver for many bodies. With "tolerance", they are solved adaptively to an ErrorTolerance, within
// a limit on the work.
#include <iostream>
#include <map>

#include "testing/support/audit.h"
#include "testing/support/generator.h"
#include "testing/support/scoped_thresholds.h"
#include "testing/support/studies.h"

namespace {

using namespace sgbem;

/// The ErrorTolerance of the models that have none of their own.
constexpr double default_tolerance = 0.05;
/// On larger meshes a timer triggers the progress reports, so their count would vary.
constexpr test::Limits limits{.elements = 600, .work = 1e5, .cycles = 4};

std::optional<Solution> solve_within_limits(test::Case model) {
  if (model.setup.error_tolerance == 0) model.setup.error_tolerance = default_tolerance;
  model.setup.solver = ContactMethod::automatic;  // MPRGP can take many seconds for one step on an adapted mesh
  return test::solve_within(model, limits).solution;
}

struct Tally {
  int failures = 0;
  int excused =
      0;  ///< models whose only faults are in the gaps or the energy, on a mesh that is known to be too coarse
  int small_sliding = 0;
  int open_lines = 0;
  int unconverged = 0;  ///< models that did not reach their tolerance
  int unsolved = 0;     ///< models that were stopped before their first step
  int steps = 0;
};

/// Returns the first fault of a model's solution, or an empty text.
std::string solve_and_audit(const test::Case& model, unsigned seed, bool adaptive, Tally& tally) {
  const std::optional<Solution> solution = adaptive ? solve_within_limits(model) : model.solve();
  if (!solution) {
    ++tally.unsolved;
    return "";
  }
  test::Outputs outputs(*solution);
  const bool was_stopped = outputs.failure.find("The run was stopped") != std::string::npos;
  if (was_stopped) outputs.failure.clear();
  const bool is_unconverged = was_stopped || (adaptive && outputs.has_warning("was not reached"));
  // This also exercises the interpolation between steps and the fatigue measures.
  if (!solution->frame(0.7 * outputs.history["Time"].back(), 0.3 * model.setup.end_time)) return "a frame is missing";
  tally.unconverged += is_unconverged ? 1 : 0;
  tally.small_sliding += outputs.model.is_large_sliding() ? 0 : 1;
  tally.open_lines += std::ranges::all_of(outputs.model.mesh.bodies, &Mesh::Body::closed) ? 0 : 1;
  tally.steps += count(outputs.frames);
  std::string fault = test::audit(outputs);
  const bool is_coarse =
      outputs.has_warning("Refine both edges") || outputs.has_warning("mesh is too coarse") || is_unconverged;
  if (!fault.empty() && is_coarse) {
    fault = test::audit_mechanics(outputs);
    tally.excused += fault.empty() ? 1 : 0;
  }
  if (fault.empty() && !adaptive && model.setup.error_tolerance > 0 && !outputs.warnings.empty())
    std::cout << "seed " << seed << " passes, but warns: " << outputs.warnings[0] << std::endl;
  return fault;
}

}  // namespace

int main(int argc, char** argv) {
  const std::map<std::string, test::Case (*)(unsigned)> families{
      {"travel", test::random_travel}, {"bonds", test::random_bonds}, {"revolved", test::random_revolved},
      {"loaded", test::random_loaded}, {"thick", test::random_thick}, {"plain", test::random_model}};
  const std::vector<std::string> options(argv + std::min(argc, 4), argv + argc);
  const bool large = contains(options, "large");
  const bool many = contains(options, "many");
  const bool adaptive = contains(options, "tolerance");
  if (argc != 4 + (large || many ? 1 : 0) + (adaptive ? 1 : 0) || !families.contains(argv[1])) {
    std::cerr
        << "Usage: random_family travel|bonds|revolved|loaded|thick|plain FIRST_SEED COUNT [large|many] [tolerance]\n";
    return 2;
  }
  const test::ScopedThresholds thresholds(large ? test::always_compressed
                                                : (many ? test::always_substructured : Thresholds()));
  const unsigned first = std::stoul(argv[2]);
  const int wanted = std::stoi(argv[3]);
  Tally tally;
  for (unsigned seed = first; seed < first + wanted; ++seed) {
    std::string fault;
    try {
      fault = solve_and_audit(families.at(argv[1])(seed), seed, adaptive, tally);
    } catch (const std::exception& error) {
      fault = error.what();
    }
    if (fault.empty()) continue;
    ++tally.failures;
    std::cout << "seed " << seed << ": " << fault << std::endl;
  }
  std::cout << wanted << " models with " << tally.steps << " steps, " << tally.failures << " failed. " << tally.excused
            << " miss their gaps or their energy, and warn of their mesh. " << tally.small_sliding
            << " are in small sliding. " << tally.open_lines << " have an open line.\n";
  if (adaptive)
    std::cout << tally.unconverged << " ended short of their tolerance, and " << tally.unsolved
              << " more before their first step.\n";
  return tally.failures == 0 && wanted > 0 ? 0 : 1;
}
