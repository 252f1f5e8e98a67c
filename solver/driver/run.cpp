#include "solver/driver/run.h"

#include "solver/bem/structure/memory_estimates.h"
#include "solver/model/pairs.h"

namespace sgbem {
namespace {

/// With up to this many elements, neither a body nor a step takes more than a few tenths of a second.
constexpr int quick_elements = 600;

/// Refuses a model that is too large before its pairs take their time.
Model with_placed_pairs(Model model) {
  require_matrix_memory(model, body_bytes(model));
  assign_pair_elements(model);
  return model;
}

}  // namespace

Run::Run(Model model, Timeline steps, BodyCache& cache, const ProgressCallback& report)
    : structure(with_placed_pairs(std::move(model))),
      timeline(std::move(steps)),
      analysis(Analysis::run(structure, timeline, cache, report)),
      solution(analysis->solution()),
      check(solution, *analysis->validity_check),
      samples(solution, analysis->validity_check->telling),
      estimate(estimate_error(samples, check)) {}

std::unique_ptr<Run> make_run(Model model, Timeline steps, BodyCache& cache, const ProgressCallback& report) {
  std::unique_ptr<Run> run;
  with_heartbeat(count(model.mesh.elements) > quick_elements, report, [&](const ProgressCallback& steady) {
    run = std::make_unique<Run>(std::move(model), std::move(steps), cache, steady);
  });
  return run;
}

std::vector<std::string> Run::warnings() const {
  std::vector<std::string> all = check.warnings();
  for (const std::vector<std::string>& more : {analysis->diagnostics.warnings(), diagnose_contacts(solution)})
    all.insert(all.end(), more.begin(), more.end());
  return all;
}

}  // namespace sgbem
