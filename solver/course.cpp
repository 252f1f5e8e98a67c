#include "solver/course.h"

#include "solver/checks/linear_examiner.h"
#include "solver/core/error.h"
#include "solver/core/text.h"
#include "solver/core/thresholds.h"
#include "solver/results/paired_frames.h"
#include "solver/stepping/failure.h"
#include "solver/stepping/march.h"
#include "solver/stepping/stepper.h"
#include "solver/structure/memory_estimates.h"

namespace sgbem {
namespace {

/// Pairs the edges, and refuses a run that is too large before the bodies are factored.
Pairing pairing_that_fits(const Structure& structure, const Timeline& timeline) {
  const Model& model = structure.model;
  Pairing pairing = pair_edges(model, structure.supports, structure.motions.spins);
  const double matrices = matrix_bytes(structure);
  const int near = std::min(pairing.size(), thresholds().near_nodes);  // at first; the record asks again later
  const double step = Record::bytes_per_step(structure, near);
  const int steps = model.setup.number_of_steps + count(timeline.added);
  require_matrix_memory(model, matrices);
  require_step_memory(model.setup, steps, near, matrices + steps * step);
  return pairing;
}

class SmallCourse final : public Course {
 public:
  SmallCourse(const Structure& structure, Pairing pairing, const Timeline& timeline, BodyCache& cache,
              const Reporter& report)
      : bodies_(structure, cache, [&](double fraction) { report(factoring_fraction * fraction); }),
        all_(std::make_shared<const Selection>(bodies_, std::move(pairing))),
        record_(*all_) {
    const std::string uncovered = beyond_mprgp(structure.model);
    if (structure.model.setup.solver == ContactMethod::mprgp && !uncovered.empty()) diagnostics.leave_mprgp(uncovered);
    TellingSteps telling(all_->interface);
    take_steps([&] {
      march(all_, timeline, [&](const Instant& now, Acceptance acceptance) {
        record_.add(now, acceptance.listed);
        diagnostics.watch(now, acceptance.too_coarse);
        telling.watch(now);
        report(std::lerp(factoring_fraction, 1.0, now.time / structure.model.setup.end_time));
      });
    });
    examiner_ = std::make_unique<LinearExaminer>(record_, telling);
  }

  const Replay& replay() const override { return record_; }
  const Examiner& examiner() const override { return *examiner_; }
  std::unique_ptr<Frames> frames(const std::vector<int>& numbers) const override {
    return std::make_unique<PairedFrames>(record_, numbers);
  }

 private:
  const Bodies bodies_;
  const std::shared_ptr<const Selection> all_;
  Record record_;
  std::unique_ptr<Examiner> examiner_;
};

}  // namespace

void Course::take_steps(const std::function<void()>& march) {
  try {
    march();
  } catch (const Error& error) {
    if (replay().size() < 2) throw;
    const auto* lost = dynamic_cast<const NoEquilibrium*>(&error);
    lost_equilibrium = lost != nullptr && lost->is_worth_following();
    was_stopped = dynamic_cast<const Stopped*>(&error) != nullptr;
    failure = std::string(error.what()) + " The results up to t = " + to_text(replay().times().back()) + " are kept.";
  }
}

std::unique_ptr<Course> take_small_steps(const Structure& structure, const Timeline& timeline, BodyCache& cache,
                                         const Reporter& report) {
  return std::make_unique<SmallCourse>(structure, pairing_that_fits(structure, timeline), timeline, cache, report);
}

}  // namespace sgbem
