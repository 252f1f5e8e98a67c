#include "solver/driver/analysis.h"

#include "solver/analysis/failure.h"
#include "solver/analysis/small_sliding/working_set_stepper.h"
#include "solver/analysis/step_controller.h"
#include "solver/base/error.h"
#include "solver/base/text.h"
#include "solver/base/thresholds.h"
#include "solver/bem/structure/memory_estimates.h"
#include "solver/post/checks/small_sliding_check.h"
#include "solver/post/results/small_sliding_frames.h"

namespace sgbem {
namespace {

/// Pairs the edges, and refuses a run that is too large before the bodies are factored.
Pairing pairing_that_fits(const Structure& structure, const Timeline& timeline) {
  const Model& model = structure.model;
  Pairing pairing = pair_edges(model, structure.supports, structure.motions.spins);
  const double matrices = matrix_bytes(structure);
  const int near = std::min(pairing.size(), thresholds().near_nodes);  // at first; the record asks again later
  const double step = SmallSlidingHistory::bytes_per_step(structure, near);
  const int steps = model.setup.number_of_steps + count(timeline.added);
  require_matrix_memory(model, matrices);
  require_step_memory(model.setup, steps, near, matrices + steps * step);
  return pairing;
}

class SmallSlidingAnalysis final : public Analysis {
 public:
  SmallSlidingAnalysis(const Structure& structure, Pairing pairing, const Timeline& timeline, BodyCache& cache,
                       const Reporter& report)
      : bodies_(structure, cache, [&](double fraction) { report(factoring_fraction * fraction); }),
        all_(std::make_shared<const WorkingSet>(bodies_, std::move(pairing))),
        record_(*all_) {
    const std::string uncovered = beyond_mprgp(structure.model);
    if (structure.model.setup.solver == ContactMethod::mprgp && !uncovered.empty()) diagnostics.leave_mprgp(uncovered);
    CriticalSteps telling(all_->interface);
    take_steps([&] {
      march(all_, timeline, [&](const SmallSlidingState& now, Acceptance acceptance) {
        record_.add(now, acceptance.listed);
        diagnostics.watch(now, acceptance.too_coarse);
        telling.watch(now);
        report(std::lerp(factoring_fraction, 1.0, now.time / structure.model.setup.end_time));
      });
    });
    validity_check_ = std::make_unique<SmallSlidingCheck>(record_, telling);
  }

  const SolutionHistory& solution() const override { return record_; }
  const ValidityCheck& validity_check() const override { return *validity_check_; }
  std::unique_ptr<Frames> frames(const std::vector<int>& numbers) const override {
    return std::make_unique<SmallSlidingFrames>(record_, numbers);
  }

 private:
  const Bodies bodies_;
  const std::shared_ptr<const WorkingSet> all_;
  SmallSlidingHistory record_;
  std::unique_ptr<ValidityCheck> validity_check_;
};

}  // namespace

void Analysis::take_steps(const std::function<void()>& march) {
  try {
    march();
  } catch (const Error& error) {
    if (solution().size() < 2) throw;
    const auto* lost = dynamic_cast<const NoEquilibrium*>(&error);
    lost_equilibrium = lost != nullptr && lost->is_worth_following();
    was_stopped = dynamic_cast<const Stopped*>(&error) != nullptr;
    failure = std::string(error.what()) + " The results up to t = " + to_text(solution().times().back()) + " are kept.";
  }
}

std::unique_ptr<Analysis> take_small_steps(const Structure& structure, const Timeline& timeline, BodyCache& cache,
                                           const Reporter& report) {
  return std::make_unique<SmallSlidingAnalysis>(structure, pairing_that_fits(structure, timeline), timeline, cache,
                                                report);
}

}  // namespace sgbem
