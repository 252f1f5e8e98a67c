#include "solver/driver/run.h"

#include "solver/bem/structure/memory_estimates.h"
#include "solver/model/pairs.h"
#include "solver/model/preloads.h"

namespace sgbem {
namespace {

/// Finds the elements on both sides of each contact pair. Before that slow search, throws if memory would not suffice.
Model with_assigned_pairs(Model model) {
  require_matrix_memory(model, body_bytes(model));
  assign_pair_elements(model);
  return model;
}

}  // namespace

BareRun::BareRun(Model model, Timeline steps, BodyCache& cache, const ProgressCallback& report)
    : structure(with_assigned_pairs(with_own_offsets(std::move(model)))),
      timeline(std::move(steps)),
      analysis(Analysis::run(structure, timeline, cache, report)),
      solution(analysis->solution()) {}

std::vector<std::string> Run::warnings() const {
  std::vector<std::string> all = validity.warnings();
  for (const std::vector<std::string>& more : {analysis->diagnostics.warnings(), diagnose_contacts(solution)})
    all.insert(all.end(), more.begin(), more.end());
  return all;
}

}  // namespace sgbem
