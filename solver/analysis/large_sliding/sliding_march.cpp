#include "solver/analysis/large_sliding/sliding_march.h"

#include <utility>
#include "solver/analysis/large_sliding/zone_travel.h"
#include "solver/base/error.h"
#include "solver/bem/structure/threads.h"
#include "solver/post/checks/spin.h"

namespace sgbem {
namespace {

/// A step that goes further than it should by this factor is taken again.
constexpr double tolerated_excess = 1.5;

/// The next step aims at this fraction of what is allowed. It is at most so many times longer, or shorter.
constexpr double aimed_excess = 0.95;
constexpr double most_growth = 3;
constexpr double most_shrinking = 16;

/// No step is shorter than this fraction of the time between two stops. A state that jumps does so in such a step.
constexpr double shortest_fraction = 1.0 / (1U << 14U);

/// A step that fails is cut by this factor. After so many recent failures, steps must end as they can. One that
/// succeeds makes up for a part of a failure.
constexpr double failure_cut = 4;
constexpr double patient_failures = 2;
constexpr double forgiven = 0.25;
constexpr int most_failures = 6;

class SlidingMarch {
 public:
  SlidingMarch(const MultibodySystem& system, DeformedModel& moved, const Timeline& timeline,
               const EnergyControl& control, const Reporter& report)
      : system_(system),
        setup_(system.model.setup),
        timeline_(timeline),
        control_(control),
        report_(report),
        stepper_(system, moved, [this] { report_(now_.load_state.time / setup_.end_time); }),
        now_(stepper_.unloaded()) {}

  void run(const PositionObserver& observe) {
    const bool in_equilibrium = setup_.initial_state == InitialState::equilibrium;
    if (in_equilibrium && stepper_.is_sudden()) {
      bring_on(false);
      // What it took to get here is not part of the history.
      now_.energies = {now_.energies.stored};
      now_.traces.clear();
    }
    observe(now_, {});
    if (!in_equilibrium && stepper_.is_sudden() && setup_.relaxation_time == 0) bring_on(true);
    ramps_ = stepper_.is_sudden() && now_.load_state.motion_fraction == 0;
    restart();
    auto added = timeline_.added.begin();
    for (int step = 1; step <= setup_.number_of_steps; ++step) {
      const double end = setup_.output_time(step);
      for (; added != timeline_.added.end() && *added < end; ++added) go_to(*added, false, observe);
      go_to(end, true, observe);
    }
  }

 private:
  /// A stretch of time, or of the fraction of a sudden load.
  struct Leg {
    double from = 0;
    double to = 0;
    std::function<LargeSlidingState(double end, double length)> target;  ///< the present position, with a step's drive
    std::function<void(bool last, bool too_coarse)> arrive;
    bool wears = true;
    double energy_step = infinity;  ///< the shortest step that AdaptiveSteps may ask for
  };

  void restart() {
    wanted_ = infinity;
    rate_ = Vector::Zero(now_.pose.free.size());
  }

  /// In proportion, without viscosity, and in no time. The next step of the history includes it.
  void bring_on(bool in_time) {
    const Vector amplitudes = system_.structure.loads.amplitudes(0);
    const auto target = [&](double fraction, double) {
      LargeSlidingState next = now_;
      next.load_state = {0, fraction, fraction * amplitudes};
      return next;
    };
    const auto arrive = [&](bool, bool) {
      if (in_time) unlisted_.push_back(now_);
    };
    restart();
    const double parts = timeline_.sudden_increments;
    for (int k = 0; k < parts; ++k) walk({k / parts, (k + 1) / parts, target, arrive, in_time});
  }

  /// With viscosity, a sudden force acts at once, and a sudden motion takes until the first stop.
  void go_to(double stop, bool is_output, const PositionObserver& observe) {
    if (stop <= now_.load_state.time) return;
    const Loads& loads = system_.structure.loads;
    const auto target = [&](double time, double tau) {
      if (time > timeline_.pole) throw Error(timeline_.pole_message);
      LargeSlidingState next = now_;
      next.load_state = {time, ramps_ ? time / stop : 1, loads.amplitudes(time)};
      for (int p = 0; p < count(loads.patterns); ++p) {
        if (loads.patterns[p].role == Loads::Role::displacement)
          next.load_state.amplitudes[p] *= next.load_state.motion_fraction;
      }
      next.viscous_factor = tau / (tau + setup_.relaxation_time);
      return next;
    };
    const auto arrive = [&](bool last, bool too_coarse) {
      for (const LargeSlidingState& before : std::exchange(unlisted_, {})) {
        now_.traces.insert(now_.traces.end(), before.traces.begin(), before.traces.end());
        now_.energies.residual += before.energies.residual;
        now_.iterations += before.iterations;
      }
      observe(now_, {(last && is_output) || setup_.list_all_steps || setup_.adaptive_steps, too_coarse});
    };
    walk({now_.load_state.time, stop, target, arrive, true,
          std::ldexp(setup_.end_time / setup_.number_of_steps, -control_.halvings)});
    ramps_ = false;
  }

  void walk(const Leg& leg) {
    const double shortest = shortest_fraction * (leg.to - leg.from);
    int failures = 0;
    for (double at = leg.from; at < leg.to;) {
      report_(now_.load_state.time / setup_.end_time);
      wanted_ = std::max(wanted_, shortest);
      const double parts = std::max(1.0, std::ceil((leg.to - at) / wanted_ - shortest_fraction));
      const double length = (leg.to - at) / parts;
      const double end = parts == 1 ? leg.to : at + length;
      const bool can_shrink = wanted_ > shortest && length > shortest;
      const auto shorten = [&](double excess) {
        wanted_ = length / std::clamp(excess / aimed_excess, 1.1, most_shrinking);
      };

      LargeSlidingState guess = leg.target(end, length);
      system_.body_frames.follow(guess.load_state, guess.pose);
      guess.pose.free += length * rate_;
      system_.body_frames.place(guess.pose);
      if (const double excess = system_.strides.excess(now_.pose, guess.pose); excess > 1 && can_shrink) {
        shorten(excess);
        continue;
      }

      LargeSlidingStepper::Result result =
          stepper_.take(now_, std::move(guess), leg.wears, recent_failures_ >= patient_failures || !can_shrink);
      if (!result.position) {
        if (++failures == most_failures || !can_shrink || (result.is_final && failures > 1))
          throw Error(result.failure);
        ++recent_failures_;
        shorten(failure_cut);
        rate_.setZero();
        continue;
      }
      LargeSlidingState& next = *result.position;
      const double residual = next.energies.step_error();
      const bool may_halve = length > (1 + 2 * shortest_fraction) * leg.energy_step;
      const double by_energy = may_halve ? std::sqrt(residual / control_.tolerance) : 0;
      const double excess = std::max(system_.strides.excess(now_.pose, next.pose),
                                     timeline_.travel_parts * zone_excess(system_, now_.pose, next));
      if ((excess > tolerated_excess || by_energy > 1) && can_shrink) {
        shorten(std::max(excess, by_energy));
        if (excess <= tolerated_excess) wanted_ = std::max(wanted_, leg.energy_step);
        continue;
      }

      require_spin_in_place(system_.model, next.pose.placements, next.load_state.time);
      const bool jumped = result.jumped || excess > tolerated_excess;
      rate_ = (jumped ? 0 : 1 / length) * (next.pose.free - now_.pose.free);
      const double allowed = aimed_excess * length / std::max(jumped ? 0 : excess, by_energy);
      wanted_ = std::min(allowed, most_growth * std::max(wanted_, length));
      failures = 0;
      recent_failures_ = std::max(0.0, recent_failures_ - forgiven);
      now_ = std::move(next);
      at = end;
      leg.arrive(at == leg.to, residual > control_.limit && std::isfinite(leg.energy_step));
    }
  }

  const MultibodySystem& system_;
  const Setup& setup_;
  const Timeline& timeline_;
  EnergyControl control_;
  const Reporter& report_;
  LargeSlidingStepper stepper_;
  LargeSlidingState now_;
  std::vector<LargeSlidingState> unlisted_;
  bool ramps_ = false;
  double recent_failures_ = 0;
  double wanted_ = infinity;  ///< the length of the next step
  Vector rate_;               ///< of the free motions in the last one
};

}  // namespace

void march(const MultibodySystem& system, DeformedModel& moved, const Timeline& timeline,
           const PositionObserver& observe, const Reporter& report) {
  const BlasThreads threads = threads_for(system.structure, system.structure.nodal_size() / 2);
  const auto trial = [&] {
    double largest = 0;
    try {
      SlidingMarch(system, moved, timeline, {}, [&](double) {
        report(0);
      }).run([&](const LargeSlidingState& now, Acceptance) {
        largest = std::max({largest, now.energies.stored, now.energies.step_error()});
      });
    } catch (const Error&) {
      // The run that counts reports its own faults.
    }
    return largest;
  };
  SlidingMarch(system, moved, timeline, energy_control(system.model.setup, trial), report).run(observe);
}

}  // namespace sgbem
