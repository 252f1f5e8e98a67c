#include "solver/driver/analysis.h"

#include "solver/analysis/failure.h"
#include "solver/analysis/large_sliding/large_sliding_stepper.h"
#include "solver/analysis/preloading.h"
#include "solver/analysis/small_sliding/small_sliding_stepper.h"
#include "solver/base/text.h"
#include "solver/base/thresholds.h"
#include "solver/bem/structure/memory_estimates.h"
#include "solver/driver/first_contact.h"
#include "solver/post/checks/large_sliding_check.h"
#include "solver/post/checks/small_sliding_check.h"
#include "solver/post/checks/spin.h"
#include "solver/post/checks/wear_depth.h"
#include "solver/post/results/large_sliding_frames.h"
#include "solver/post/results/small_sliding_frames.h"

namespace sgbem {
namespace {

/// The fraction of the progress bar allotted to factoring the bodies.
constexpr double factoring_fraction = 0.3;
/// The maximum number of runs that seek the position in which the bodies touch. An oblique approach takes about four.
/// The validity check measures what error remains.
constexpr int max_pairings = 6;

/// Pairs the edges. Throws if the run would not fit in memory, before any time is spent on factoring.
Pairing pairing_that_fits(const Structure& structure, const Timeline& timeline, const Shifts& shifts) {
  const Model& model = structure.model;
  Pairing pairing =
      without_false_overlaps(model, pair_edges(model, structure.supports, structure.motions.spins, shifts));
  const double matrices = matrix_bytes(structure);
  const int working_nodes =
      std::min(pairing.size(), thresholds().working_set_nodes);  // the contact nodes solved for; rechecked if more join
  const double step = SmallSlidingHistory::bytes_per_step(structure, working_nodes);
  const int steps = model.setup.number_of_steps + count(timeline.extra_times);
  require_matrix_memory(model, matrices);
  require_step_memory(model.setup, steps, working_nodes, matrices + steps * step);
  return pairing;
}

class SmallSlidingAnalysis final : public Analysis {
 public:
  SmallSlidingAnalysis(const Structure& structure, Pairing pairing, const Timeline& timeline, BodyCache& cache,
                       const ProgressCallback& factoring, const ProgressCallback& stepping)
      : bodies_(structure, cache, factoring),
        all_(std::make_shared<const WorkingSet>(bodies_, std::move(pairing))),
        history_(*all_),
        critical_(all_->interface) {
    const std::string unsupported = unsupported_by_mprgp(structure.model);
    if (structure.model.setup.solver == ContactMethod::mprgp && !unsupported.empty())
      diagnostics.report_unsupported_by_mprgp(unsupported);
    const BlasThreads threads = blas_threads_for(structure, all_->interface.layout.forces);
    SmallSlidingStepper stepper(all_, timeline);
    const StepObserver observe = [&](const Acceptance& acceptance) {
      require_remaining_wall(history_, stepper.state().working_set->points, stepper.state());
      history_.add(stepper.state(), acceptance.listed);
      critical_.observe(stepper.state());
    };
    take_steps(timeline, stepper, observe, stepping);
  }

  void check_validity(const Shifts& shifts) {
    validity_check = std::make_unique<SmallSlidingCheck>(history_, critical_, shifts);
  }

  const SmallSlidingHistory& solution() const override { return history_; }
  std::unique_ptr<Frames> frames(const std::vector<int>& numbers) const override {
    return std::make_unique<SmallSlidingFrames>(history_, numbers);
  }

 private:
  const Bodies bodies_;
  const std::shared_ptr<const WorkingSet> all_;
  SmallSlidingHistory history_;
  CriticalSteps critical_;
};

/// Runs small sliding, and again for as long as the bodies touch in another position than the one they were paired in.
std::unique_ptr<Analysis> run_small_sliding(const Structure& structure, const Timeline& timeline, BodyCache& cache,
                                            const ProgressCallback& factoring, const ProgressCallback& stepping) {
  FirstContacts contacts;
  for (int pairings = 1;; ++pairings) {
    const Timeline steps = contacts.added_to(timeline, structure.model.setup);
    std::unique_ptr<SmallSlidingAnalysis> analysis;
    try {
      analysis = std::make_unique<SmallSlidingAnalysis>(
          structure, pairing_that_fits(structure, steps, contacts.shifts()), steps, cache, factoring, stepping);
    } catch (const Stopped&) {
      throw;
    } catch (const Error&) {
      // The forces in the short step of an arrival may be too small for the contact solver.
      if (!contacts.omit_arrival_steps()) throw;
      continue;
    }
    const bool may_repeat = pairings < max_pairings && !analysis->was_stopped;
    if (may_repeat && contacts.update(analysis->solution())) continue;
    analysis->check_validity(contacts.shifts());
    if (!may_repeat || !contacts.update_missed(analysis->solution(), *analysis->validity_check)) return analysis;
  }
}

class LargeSlidingAnalysis final : public Analysis {
 public:
  LargeSlidingAnalysis(const Structure& structure, const Timeline& timeline, BodyCache& cache,
                       const ProgressCallback& factoring, const ProgressCallback& stepping)
      : system_(structure, cache, factoring), deformed_(structure.model, structure.supports), history_(system_) {
    if (structure.model.setup.solver == ContactMethod::mprgp) diagnostics.report_unsupported_by_mprgp("large sliding");
    {
      const BlasThreads threads = blas_threads_for(structure, structure.nodal_size() / 2);
      double done = 0;
      LargeSlidingStepper stepper(system_, deformed_, timeline, [&] { stepping(done); });
      const StepObserver observe = [&](const Acceptance& acceptance) {
        require_spin_in_place(structure.model, stepper.state().pose.placements, stepper.state().time);
        require_remaining_wall(history_, history_.points, stepper.state());
        history_.add(stepper.state(), acceptance.listed);
      };
      take_steps(timeline, stepper, observe, [&](double fraction) { stepping(done = fraction); });
    }
    validity_check = std::make_unique<LargeSlidingCheck>(history_, deformed_);
  }

  const SolutionHistory& solution() const override { return history_; }
  std::unique_ptr<Frames> frames(const std::vector<int>& numbers) const override {
    return std::make_unique<LargeSlidingFrames>(history_, numbers);
  }

 private:
  const MultibodySystem system_;
  DeformedModel deformed_;
  LargeSlidingHistory history_;
};

}  // namespace

std::unique_ptr<Analysis> Analysis::run(const Structure& structure, const Timeline& timeline, BodyCache& cache,
                                        const ProgressCallback& report) {
  double done = 0;  // a repeated run must not move the progress bar back
  const auto advance = [&](double fraction) { report(done = std::max(done, fraction)); };
  const ProgressCallback factoring = [&](double fraction) { advance(factoring_fraction * fraction); };
  const ProgressCallback stepping = [&](double fraction) { advance(std::lerp(factoring_fraction, 1.0, fraction)); };
  if (!structure.model.is_large_sliding()) return run_small_sliding(structure, timeline, cache, factoring, stepping);
  require_matrix_memory(structure.model, sliding_bytes(structure.model));
  return std::make_unique<LargeSlidingAnalysis>(structure, timeline, cache, factoring, stepping);
}

void Analysis::take_steps(const Timeline& timeline, Stepper& stepper, const StepObserver& observe,
                          const ProgressCallback& report) {
  const StepObserver observe_and_diagnose = [&](const Acceptance& acceptance) {
    observe(acceptance);
    diagnostics.observe(stepper.state(), acceptance.too_coarse);
  };
  try {
    PreloadingStepper preloading(preloaded(solution().model), stepper);
    control_steps(solution().model.setup, timeline, preloading, observe_and_diagnose, report);
  } catch (const Error& error) {
    if (solution().size() < 2) throw;
    const auto* lost = dynamic_cast<const NoEquilibrium*>(&error);
    lost_equilibrium = lost != nullptr && lost->should_try_large_sliding();
    was_stopped = dynamic_cast<const Stopped*>(&error) != nullptr;
    failure = std::string(error.what()) + " The results up to t = " + to_text(solution().times().back()) + " are kept.";
  }
}

}  // namespace sgbem
