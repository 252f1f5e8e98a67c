#include "solver/sliding/sliding_course.h"

#include "solver/sliding/sliding_examiner.h"
#include "solver/sliding/sliding_frames.h"
#include "solver/sliding/sliding_march.h"
#include "solver/structure/memory_estimates.h"

namespace sgbem {
namespace {

class SlidingCourse final : public Course {
 public:
  SlidingCourse(const Structure& structure, const Timeline& timeline, BodyCache& cache, const Reporter& report)
      : mechanism_(structure, cache, [&](double fraction) { report(factoring_fraction * fraction); }),
        moved_(structure.model),
        record_(mechanism_) {
    if (structure.model.setup.solver == ContactMethod::mprgp) diagnostics.leave_mprgp("large sliding");
    const auto observe = [&](const Position& now, Acceptance acceptance) {
      record_.add(now, acceptance.listed);
      diagnostics.watch_residual(now.drive.time, now.energies.step_error(), acceptance.too_coarse);
    };
    take_steps([&] {
      march(mechanism_, moved_, timeline, observe,
            [&](double fraction) { report(std::lerp(factoring_fraction, 1.0, fraction)); });
    });
    examiner_ = std::make_unique<SlidingExaminer>(record_, moved_);
  }

  const Replay& replay() const override { return record_; }
  const Examiner& examiner() const override { return *examiner_; }
  std::unique_ptr<Frames> frames(const std::vector<int>& numbers) const override {
    return std::make_unique<SlidingFrames>(record_, numbers);
  }

 private:
  const Mechanism mechanism_;
  MovedModel moved_;
  SlidingRecord record_;
  std::unique_ptr<Examiner> examiner_;
};

}  // namespace

std::unique_ptr<Course> take_sliding_steps(const Structure& structure, const Timeline& timeline, BodyCache& cache,
                                           const Reporter& report) {
  require_matrix_memory(structure.model, sliding_bytes(structure.model));
  return std::make_unique<SlidingCourse>(structure, timeline, cache, report);
}

}  // namespace sgbem
