#include "solver/analysis/step_controller.h"

#include <utility>

#include "solver/contact/laws/interface_laws.h"

namespace sgbem {
namespace {

/// The automatic energy tolerance, as a fraction of the model's largest energy. A plain ramp then takes about 32 steps.
constexpr double automatic_tolerance = 1e-3;
/// The automatic tolerance may be exceeded by this factor without a warning, which is 2% of the energy.
constexpr double automatic_warning_factor = 20;
/// The maximum number of halvings of an output step when MinimumStep is 0.
constexpr int automatic_halvings = 10;
/// The maximum number of halvings of an output step for any MinimumStep.
constexpr int max_halvings = 30;

class StepController {
 public:
  StepController(const Setup& setup, const Timeline& timeline, Stepper& stepper, const EnergyControl& control,
                 const StepObserver& observe, const ProgressCallback& report)
      : setup_(setup),
        timeline_(timeline),
        stepper_(stepper),
        observe_(observe),
        report_(report),
        rule_((stepper.limits_motion() ? proportional_rule : bisection_rule)(setup, control)) {}

  void run() {
    const bool needs_ramp = stepper_.start();
    const bool in_equilibrium = setup_.initial_state == InitialState::equilibrium;
    if (in_equilibrium) {
      if (needs_ramp) ramp();
      // Reset the accumulated work and dissipation, so that they count from the initial equilibrium.
      stepper_.state().energies = {stepper_.state().energies.stored};
      reset_totals(stepper_.state().laws);
      ramp_residual_ = ramp_iterations_ = 0;
    }
    observe_({});
    if (needs_ramp && !in_equilibrium) ramp();
    auto extra = timeline_.extra_times.begin();
    for (int output = 1; output <= setup_.number_of_steps; ++output) {
      const double end = setup_.output_time(output);
      for (; extra != timeline_.extra_times.end() && *extra < end; ++extra) advance({stepper_.state().time, *extra});
      advance({stepper_.state().time, end, Interval::output});
    }
  }

 private:
  using Interval = StepSizeRule::Interval;

  /// Applies the loads of time 0 in proportional increments. Their iterations and residuals count toward the next step.
  void ramp() {
    const int parts = timeline_.sudden_increments;
    for (int k = 0; k < parts; ++k)
      advance({ramp_fraction(setup_, k, parts), ramp_fraction(setup_, k + 1, parts), Interval::ramp});
  }

  void advance(const Interval& interval) {
    for (double at = interval.from; at + rule_->resolution() < interval.to;) {
      const Step step = rule_->propose(at, interval);
      if (!step.is_ramp && step.end > timeline_.pole) throw Error(timeline_.pole_message);
      if (const std::optional<Acceptance> acceptance = rule_->judge(step, stepper_.attempt(step))) {
        stepper_.accept(step, acceptance->jumped);
        at = step.end;
        record(step, *acceptance);
      }
      report_(stepper_.state().time / setup_.end_time);
    }
  }

  void record(const Step& step, const Acceptance& acceptance) {
    StepState& state = stepper_.state();
    if (step.is_ramp) {
      ramp_residual_ += state.energies.residual;
      ramp_iterations_ += state.iterations;
      return;
    }
    state.energies.residual += std::exchange(ramp_residual_, 0);
    state.iterations += std::exchange(ramp_iterations_, 0);
    observe_(acceptance);
  }

  const Setup& setup_;
  const Timeline& timeline_;
  Stepper& stepper_;
  const StepObserver& observe_;
  const ProgressCallback& report_;
  std::unique_ptr<StepSizeRule> rule_;
  double ramp_residual_ = 0;
  int ramp_iterations_ = 0;
};

/// The automatic tolerance needs the model's largest energy, which a trial run without adaptive steps provides.
EnergyControl energy_control(const Setup& setup, const Timeline& timeline, Stepper& stepper,
                             const ProgressCallback& report) {
  if (!setup.adaptive_steps) return {};
  int halvings = automatic_halvings;
  if (setup.minimum_step > 0) {
    const double ratio = setup.end_time / setup.number_of_steps / setup.minimum_step;
    halvings =
        static_cast<int>(std::clamp(std::floor(std::log2(ratio) + 1e-9), 0.0, static_cast<double>(max_halvings)));
  }
  if (setup.energy_tolerance > 0) return {setup.energy_tolerance, setup.energy_tolerance, halvings};
  double energy = 0;
  const StepObserver observe = [&](const Acceptance&) {
    energy = std::max({energy, stepper.state().energies.stored, stepper.state().energies.step_error()});
  };
  try {
    StepController(setup, timeline, stepper, {}, observe, [&](double) { report(0); }).run();
  } catch (const Stopped&) {
    throw;
  } catch (const Error&) {
    // This trial run only estimates the energy. If the failure recurs, the adaptive run that follows reports it.
  }
  const double tolerance = automatic_tolerance * energy;
  return tolerance > 0 ? EnergyControl{tolerance, automatic_warning_factor * tolerance, halvings} : EnergyControl{};
}

}  // namespace

void control_steps(const Setup& setup, const Timeline& timeline, Stepper& stepper, const StepObserver& observe,
                   const ProgressCallback& report) {
  StepController(setup, timeline, stepper, energy_control(setup, timeline, stepper, report), observe, report).run();
}

}  // namespace sgbem
