#include "solver/driver/run.h"

#include "solver/bem/structure/memory_estimates.h"
#include "solver/model/pairs.h"

namespace sgbem {
namespace {

/// Up to this many elements, factoring a body or solving a step takes tenths of a second: no periodic report is needed.
constexpr int max_elements_without_heartbeat = 600;

/// Finds the elements on both sides of each contact pair. Before that slow search, throws if memory would not suffice.
Model with_assigned_pairs(Model model) {
  require_matrix_memory(model, body_bytes(model));
  assign_pair_elements(model);
  return model;
}

}  // namespace

Run::Run(Model model, Timeline steps, BodyCache& cache, const ProgressCallback& report)
    : structure(with_assigned_pairs(std::move(model))),
      timeline(std::move(steps)),
      analysis(Analysis::run(structure, timeline, cache, report)),
      solution(analysis->solution()),
      validity(solution, *analysis->validity_check),
      samples(solution, analysis->validity_check->sample_steps),
      estimate(estimate_error(samples, validity)) {}

std::unique_ptr<Run> make_run(Model model, Timeline steps, BodyCache& cache, const ProgressCallback& report) {
  std::unique_ptr<Run> run;
  with_heartbeat(count(model.mesh.elements) > max_elements_without_heartbeat, report,
                 [&](const ProgressCallback& heartbeat) {
                   run = std::make_unique<Run>(std::move(model), std::move(steps), cache, heartbeat);
                 });
  return run;
}

std::vector<std::string> Run::warnings() const {
  std::vector<std::string> all = validity.warnings();
  for (const std::vector<std::string>& more : {analysis->diagnostics.warnings(), diagnose_contacts(solution)})
    all.insert(all.end(), more.begin(), more.end());
  return all;
}

}  // namespace sgbem
