#include "solver/driver/large_sliding_analysis.h"

#include "solver/analysis/large_sliding/sliding_march.h"
#include "solver/bem/structure/memory_estimates.h"
#include "solver/post/checks/large_sliding_check.h"
#include "solver/post/results/large_sliding_frames.h"

namespace sgbem {
namespace {

class LargeSlidingAnalysis final : public Analysis {
 public:
  LargeSlidingAnalysis(const Structure& structure, const Timeline& timeline, BodyCache& cache, const Reporter& report)
      : system_(structure, cache, [&](double fraction) { report(factoring_fraction * fraction); }),
        moved_(structure.model),
        record_(system_) {
    if (structure.model.setup.solver == ContactMethod::mprgp) diagnostics.leave_mprgp("large sliding");
    const auto observe = [&](const LargeSlidingState& now, Acceptance acceptance) {
      record_.add(now, acceptance.listed);
      diagnostics.watch_residual(now.load_state.time, now.energies.step_error(), acceptance.too_coarse);
    };
    take_steps([&] {
      march(system_, moved_, timeline, observe,
            [&](double fraction) { report(std::lerp(factoring_fraction, 1.0, fraction)); });
    });
    validity_check_ = std::make_unique<LargeSlidingCheck>(record_, moved_);
  }

  const SolutionHistory& solution() const override { return record_; }
  const ValidityCheck& validity_check() const override { return *validity_check_; }
  std::unique_ptr<Frames> frames(const std::vector<int>& numbers) const override {
    return std::make_unique<LargeSlidingFrames>(record_, numbers);
  }

 private:
  const MultibodySystem system_;
  DeformedModel moved_;
  LargeSlidingHistory record_;
  std::unique_ptr<ValidityCheck> validity_check_;
};

}  // namespace

std::unique_ptr<Analysis> take_sliding_steps(const Structure& structure, const Timeline& timeline, BodyCache& cache,
                                             const Reporter& report) {
  require_matrix_memory(structure.model, sliding_bytes(structure.model));
  return std::make_unique<LargeSlidingAnalysis>(structure, timeline, cache, report);
}

}  // namespace sgbem
