#include "solver/driver/adapt/partner_runs.h"

#include "solver/base/parallel.h"

namespace sgbem {
namespace {

/// A run of fewer steps is compared with one of about so many.
constexpr int few_steps = 32;

}  // namespace

PartnerRuns::PartnerRuns(Model model, GeneratedMesh meshing, const Timeline& timeline, int step_parts, BodyCache& cache)
    : model_(std::move(model)),
      meshing_(std::move(meshing)),
      timeline_(timeline),
      step_parts_(step_parts),
      cache_(cache) {
  model_.mesh = meshing_.mesh;
}

std::unique_ptr<const BareRun> PartnerRuns::run_with(int step_parts, const ProgressCallback& report) const {
  try {
    auto run = make_run<BareRun>(model_, subdivided(timeline_, model_.setup, step_parts), cache_, report);
    if (run->analysis->was_stopped) throw Stopped(run->analysis->failure);
    return run;
  } catch (const Stopped&) {
    throw;
  } catch (const Error&) {
    return nullptr;
  }
}

void PartnerRuns::solve(const ProgressCallback& report) {
  partner_ = run_with(step_parts_, [&](double fraction) { report(fraction / 2); });
  if (!partner_ || !depends_on_path(partner_->model())) return;
  // Longer steps are cheaper. But two runs of few steps may both skip the same event.
  const int steps = std::max(1, partner_->solution.size() - 1);
  other_parts_ = step_parts_ > 1 && steps >= few_steps ? step_parts_ / 2
                                                       : step_parts_ * std::max(2, (few_steps + steps - 1) / steps);
  retimed_ = run_with(other_parts_, [&](double fraction) { report((1 + fraction) / 2); });
}

void PartnerRuns::start() {
  background_ = in_background([this] {
    solve([this](double fraction) {
      if (is_cancelled_) throw Stopped("The comparison is not needed.");
      done_ = fraction;
    });
  });
}

Comparison PartnerRuns::compare(const Quantities& quantities, const ProgressCallback& report) {
  if (background_.valid()) {
    while (background_.wait_for(report_interval) == std::future_status::timeout) report(done_);
    background_.get();
  } else {
    solve(report);
  }
  const auto values_in = [&](const BareRun* run) -> Vector {
    if (run == nullptr) return Vector::Constant(count(quantities.all), std::numeric_limits<double>::quiet_NaN());
    return quantities.values_in(run->solution, meshing_);
  };
  const Vector values = values_in(partner_.get());
  const bool is_retimed = partner_ && depends_on_path(partner_->model());
  return {quantities, values, is_retimed ? values_in(retimed_.get()) : values, 1.0 * step_parts_ / other_parts_};
}

}  // namespace sgbem
