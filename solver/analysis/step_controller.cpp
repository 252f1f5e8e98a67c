#include "solver/analysis/step_controller.h"

#include "solver/base/error.h"
#include "solver/bem/structure/threads.h"

namespace sgbem {
namespace {

/// The automatic energy tolerance, as a fraction of the model's largest energy. A plain ramp then takes about 32 steps.
constexpr double automatic_tolerance = 1e-3;

/// Nobody asked for that tolerance, so missing it is a fault only by this factor, which makes 2% of the energy.
constexpr double automatic_slack = 20;

/// An output step is halved at most this often: by default, and whatever the minimum step is.
constexpr int automatic_halvings = 10;
constexpr int most_halvings = 30;

/// An adaptive step is doubled after a residual below this fraction of the tolerance.
constexpr double easy_step = 0.1;

/// Times closer than this fraction of the shortest step are one.
constexpr double same_time = 1e-9;

/// Steps are counted in ticks, the shortest step, so that they land on each output time exactly. A time that the
/// timeline adds cuts a step short, between two ticks.
class March {
 public:
  March(const std::shared_ptr<const WorkingSet>& all, const Timeline& timeline, const EnergyControl& control)
      : setup_(all->interface.model.setup),
        timeline_(timeline),
        stepper_(all, timeline.sudden_increments),
        tolerance_(control.tolerance),
        limit_(control.limit),
        ticks_(std::int64_t{1} << control.halvings),
        tick_(setup_.end_time / setup_.number_of_steps / static_cast<double>(ticks_)),
        length_(ticks_),
        added_(timeline.added.begin()) {}

  void run(const StepObserver& observe) {
    now_ = stepper_.start();
    observe(now_, {});
    for (int step = 1; step <= setup_.number_of_steps; ++step) {
      for (done_ = 0; done_ < ticks_;) {
        if (const std::optional<Acceptance> acceptance = try_step(step)) observe(now_, *acceptance);
      }
    }
  }

 private:
  std::optional<Acceptance> try_step(int step) {
    const double start = setup_.output_time(step - 1);
    const std::int64_t taken = std::min(length_, ticks_ - done_);
    double time =
        done_ + taken == ticks_ ? setup_.output_time(step) : start + tick_ * static_cast<double>(done_ + taken);
    while (added_ != timeline_.added.end() && *added_ <= now_.time + same_time * tick_) ++added_;
    const bool cut_short = added_ != timeline_.added.end() && *added_ < time - same_time * tick_;
    if (cut_short) time = *added_;
    if (time > timeline_.pole) throw Error(timeline_.pole_message);

    SmallSlidingState next = stepper_.advance(
        now_, time, cut_short || between_ticks_ ? time - now_.time : tick_ * static_cast<double>(taken));
    const double residual = unlisted_residual_ + next.energies.step_error();
    if (residual > tolerance_ && taken > 1) {
      length_ = taken / 2;
      return std::nullopt;
    }
    if (residual < easy_step * tolerance_ && taken == length_) length_ = std::min(2 * length_, ticks_);
    done_ = cut_short ? std::min(static_cast<std::int64_t>((time - start) / tick_ + same_time), done_ + taken - 1)
                      : done_ + taken;
    between_ticks_ = cut_short;
    const bool too_coarse = next.energies.step_error() > limit_ && !stepper_.jumps_from(now_);
    now_ = std::move(next);
    const bool listed = !cut_short || setup_.list_all_steps || residual >= easy_step * tolerance_;
    unlisted_residual_ = listed ? 0 : residual;
    return Acceptance{listed, too_coarse};
  }

  const Setup& setup_;
  const Timeline& timeline_;
  SmallSlidingStepper stepper_;
  double tolerance_;
  double limit_;
  std::int64_t ticks_;  ///< in an output step
  double tick_;
  std::int64_t length_;    ///< of the next step
  std::int64_t done_ = 0;  ///< of the present output step
  bool between_ticks_ = false;
  std::vector<double>::const_iterator added_;
  double unlisted_residual_ = 0;
  SmallSlidingState now_;
};

/// From a run without adaptive steps, as far as that gets.
double largest_energy(const std::shared_ptr<const WorkingSet>& all, const Timeline& timeline) {
  double largest = 0;
  try {
    March(all, timeline, {}).run([&](const SmallSlidingState& now, Acceptance) {
      largest = std::max({largest, now.energies.stored, now.energies.step_error()});
    });
  } catch (const Error&) {
    // The run that counts reports its own faults.
  }
  return largest;
}

}  // namespace

EnergyControl energy_control(const Setup& setup, const std::function<double()>& trial) {
  if (!setup.adaptive_steps) return {};
  int halvings = automatic_halvings;
  if (setup.minimum_step > 0) {
    const double ratio = setup.end_time / setup.number_of_steps / setup.minimum_step;
    halvings =
        static_cast<int>(std::clamp(std::floor(std::log2(ratio) + 1e-9), 0.0, static_cast<double>(most_halvings)));
  }
  if (setup.energy_tolerance > 0) return {setup.energy_tolerance, setup.energy_tolerance, halvings};
  const double tolerance = automatic_tolerance * trial();
  return tolerance > 0 ? EnergyControl{tolerance, automatic_slack * tolerance, halvings} : EnergyControl{};
}

void march(const std::shared_ptr<const WorkingSet>& all, const Timeline& timeline, const StepObserver& observe) {
  const BlasThreads threads = threads_for(all->interface.structure, all->interface.layout.forces);
  const auto trial = [&] { return largest_energy(all, timeline); };
  March(all, timeline, energy_control(all->interface.model.setup, trial)).run(observe);
}

}  // namespace sgbem
