#include "solver/analysis/small_sliding/incremental_solver.h"

#include "solver/analysis/failure.h"
#include "solver/analysis/small_sliding/energy.h"
#include "solver/analysis/timeline.h"

namespace sgbem {
namespace {

/// Returns the viscoelastic solution: theta times the elastic one under the same forces, plus (1 - theta) times `old`.
Response actual_response(const Response& fictitious, const Response& old, double theta) {
  Response actual = fictitious;
  const auto mix = [&](Vector& value, const Vector& before) { value = theta * value + (1 - theta) * before; };
  mix(actual.state.all, old.state.all);
  mix(actual.jump, old.jump);
  mix(actual.outputs.conjugates, old.outputs.conjugates);
  mix(actual.outputs.probes, old.outputs.probes);
  return actual;
}

}  // namespace

SmallSlidingState IncrementalSolver::initial_state() {
  if (starts_unloaded()) return unloaded();
  SmallSlidingState now = apply_sudden_load(unloaded(), 0, false);
  now.values.slip.setZero();
  return now;
}

bool IncrementalSolver::applies_sudden_load(const SmallSlidingState& old) const {
  return old.time == 0 && setup_.initial_state == InitialState::unloaded && is_sudden_ && setup_.relaxation_time == 0;
}

SmallSlidingState IncrementalSolver::advance(const SmallSlidingState& old, double time, double tau) {
  if (applies_sudden_load(old)) return apply_sudden_load(old, time, true);
  return solve_increment(old, {time, tau / (tau + setup_.relaxation_time), amplitudes_at(time), clearance_at(time),
                               setup_.friction_scheme == FrictionScheme::implicit});
}

/// Applies the loads of `time` in proportional increments, without viscosity. `in_time` is false for an initial state.
SmallSlidingState IncrementalSolver::apply_sudden_load(SmallSlidingState now, double time, bool in_time) {
  const Vector amplitudes = amplitudes_at(time);
  const Vector first_clearance = now.clearance;
  const Vector last_clearance = clearance_at(time);
  const bool implicit = !in_time || setup_.friction_scheme == FrictionScheme::implicit;
  const auto increment = [&](double done) {
    return Increment{time,     1,      done * amplitudes, (1 - done) * first_clearance + done * last_clearance,
                     implicit, in_time};
  };
  double residual = 0;
  int iterations = 0;
  for (int k = 1; k <= sudden_increments_; ++k) {
    try {
      now = solve_increment(now, increment(ramp_fraction(setup_, k, sudden_increments_)));
    } catch (const NoEquilibrium&) {
      solve_increment(now, increment(1));  // fails too, and reports the imbalance under the full load
      throw;
    }
    residual += now.energies.residual;
    iterations += now.iterations;
  }
  now.energies.residual = residual;
  now.iterations = iterations;
  return now;
}

/// Returns the load factors of the equivalent elastic step: a prescribed displacement u gains relaxation time * du/dt.
Vector IncrementalSolver::fictitious_amplitudes(const SmallSlidingState& old, const Increment& increment) const {
  Vector amplitudes = increment.amplitudes;
  const auto before = old.actual.state.amplitudes();
  for (int p = 0; p < amplitudes.size(); ++p) {
    if (!is_displacement_[p]) continue;
    amplitudes[p] += (1 / increment.viscous_factor - 1) * (amplitudes[p] - before[p]);
  }
  return amplitudes;
}

/// The laws apply to the actual displacement u, but the forces determine the elastic one, v. With the viscous factor
/// theta, u's jump grows by theta (jump(v) - jump(u_old)), so gap and slip over theta follow the elastic flexibility.
ContactStep IncrementalSolver::contact_step(const SmallSlidingState& old, const Increment& increment,
                                            const Vector& load_jump, const Vector& rigid_jump) {
  const double theta = increment.viscous_factor;
  const Vector& clearance = increment.clearance;
  ContactStep step;
  step.free_gap = load_jump + rigid_jump - old.actual.jump;
  step.free_gap.head(clearance.size()) += (clearance + old.actual.jump.head(clearance.size())) / theta;
  step.force_scale = old.force_scale;
  const double nearest = clearance.size() > 0 ? std::abs(clearance.minCoeff()) : 0;
  const double gap_round_off = std::numeric_limits<double>::epsilon() * max_abs(clearance);  // a floor for zero load
  step.displacement_scale =
      std::max({gap_round_off, max_abs(load_jump), max_abs(rigid_jump), (max_abs(old.actual.jump) + nearest) / theta});
  return step;
}

SmallSlidingState IncrementalSolver::solve_increment(const SmallSlidingState& old, const Increment& increment) {
  SmallSlidingState now{{increment.time}};
  now.clearance = increment.clearance;
  const LawEnergies law_energies = solve_elastic(old, increment, fictitious_amplitudes(old, increment), now);
  now.actual = actual_response(now.fictitious, old.actual, increment.viscous_factor);
  now.energies = step_energies(is_displacement_, law_energies, old, now, increment.viscous_factor);
  now.energies.add_softening_work(law_energies.softening);
  if (!std::isfinite(now.energies.work + now.energies.stored) || !now.fictitious.outputs.probes.allFinite())
    throw overflow_at(now.time);
  return now;
}

}  // namespace sgbem
