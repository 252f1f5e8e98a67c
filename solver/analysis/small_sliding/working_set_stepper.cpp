#include "solver/analysis/small_sliding/working_set_stepper.h"

#include "solver/analysis/failure.h"
#include "solver/analysis/small_sliding/energy.h"
#include "solver/analysis/small_sliding/free_flight.h"
#include "solver/analysis/timeline.h"

namespace sgbem {
namespace {

bool uses_mprgp(const Model& model) {
  return model.setup.solver == ContactMethod::mprgp && unsupported_by_mprgp(model).empty();
}

Vector initial_interference(const Interface& interface) {
  const std::vector<ContactNode>& nodes = interface.pairing.nodes;
  const Vector gap = interface.clearance.at(0);
  std::vector<double> by_pair(interface.model.pairs.size());
  for (int i = 0; i < count(nodes); ++i) {
    if (nodes[i].bond < 0) by_pair[nodes[i].pair] = std::max(by_pair[nodes[i].pair], -gap[i]);
  }
  return Vector::NullaryExpr(count(nodes),
                             [&](Eigen::Index i) { return nodes[i].bond < 0 ? by_pair[nodes[i].pair] : -gap[i]; });
}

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

std::string unsupported_by_mprgp(const Model& model) {
  if (!model.has_plain_contacts()) return "bonds or the power law";
  return model.has_body_loads() ? "body loads" : "";
}

WorkingSetStepper::WorkingSetStepper(std::shared_ptr<const WorkingSet> working_set, int sudden_increments)
    : working_set_(std::move(working_set)),
      sudden_increments_(sudden_increments),
      interference_(initial_interference(interface_)),
      contact_(interface_.contact_operator(uses_mprgp(interface_.model))),
      solver_(laws_, contact_, uses_mprgp(interface_.model)) {
  is_sudden_ = max_abs(interference_) > interface_.model.mesh.tolerance || loads_.any_applied(loads_.amplitudes(0));
}

/// Returns the stress-free state. Interference counts as a load, so each pair's gaps are increased to remove it.
SmallSlidingState WorkingSetStepper::unloaded() const {
  const State state(interface_.layout);
  const Vector zero = state.forces();
  SmallSlidingState now;
  now.working_set = working_set_;
  now.fictitious = now.actual = {state, zero, interface_.evaluate(state)};
  now.clearance = interface_.clearance.at(0) + interference_;
  now.values = {zero, now.clearance.cwiseMax(0), normal_part(zero), -now.clearance.cwiseMax(0),
                0,    laws_.initial_status()};
  now.laws = initial_law_state(interface_.model, working_set_->points);
  now.contact = {zero, state.motions(), zero, zero, {}};
  normal_part(now.contact.relative) = now.values.gap;
  for (const double gap : now.values.gap)
    now.contact.branches.push_back(Branch::initial(gap <= interface_.model.mesh.tolerance));
  return now;
}

SmallSlidingState WorkingSetStepper::start() {
  if (starts_unloaded()) return unloaded();
  SmallSlidingState now = apply_sudden_load(unloaded(), 0, false);
  now.values.slip.setZero();
  return now;
}

SmallSlidingState WorkingSetStepper::extend(const SmallSlidingState& smaller) const {
  if (smaller.time == 0 && starts_unloaded()) return unloaded();
  const WorkingSet& before = *smaller.working_set;
  SmallSlidingState now = smaller;
  now.working_set = working_set_;
  const Vector zero = Vector::Zero(interface_.layout.forces);
  for (Response* response : {&now.actual, &now.fictitious}) {
    const State& state = response->state = before.extended(response->state, *working_set_);
    now.contact.elastic = contact_.flexibility * state.forces();
    response->jump =
        now.contact.elastic + contact_.motions * state.motions() + interface_.load_jumps * state.amplitudes();
  }
  now.clearance = interface_.clearance.at(now.time);
  const Vector gap = (now.clearance + normal_part(now.actual.jump)).cwiseMax(0);
  now.values = {zero,
                gap,
                normal_part(zero),
                -gap,
                smaller.values.force_resolution,
                before.extended(smaller.values.status, *working_set_),
                smaller.values.stored};
  for (const auto part :
       {&ContactValues::force, &ContactValues::gap, &ContactValues::slip, &ContactValues::penetration})
    before.scatter(smaller.values.*part, *working_set_, now.values.*part);
  if (smaller.values.free_travel.size() > 0)
    before.scatter(smaller.values.free_travel, *working_set_, now.values.free_travel = normal_part(zero));
  now.laws = before.extended(smaller.laws, *working_set_);
  now.contact.force = now.fictitious.state.forces();
  now.contact.relative = zero;
  normal_part(now.contact.relative) = gap;
  before.scatter(smaller.contact.relative, *working_set_, now.contact.relative);
  now.contact.branches.assign(working_set_->size(), {});
  const std::vector<int> indices = before.indices_in(*working_set_);
  for (int k = 0; k < before.size(); ++k) now.contact.branches[indices[k]] = smaller.contact.branches[k];
  return now;
}

bool WorkingSetStepper::applies_sudden_load(const SmallSlidingState& old) const {
  return old.time == 0 && setup_.initial_state == InitialState::unloaded && is_sudden_ && setup_.relaxation_time == 0;
}

SmallSlidingState WorkingSetStepper::advance(const SmallSlidingState& old, double time, double tau) {
  if (applies_sudden_load(old)) return apply_sudden_load(old, time, true);
  return solve_increment(old, {time, tau / (tau + setup_.relaxation_time), loads_.amplitudes(time),
                               interface_.clearance.at(time), setup_.friction_scheme == FrictionScheme::implicit});
}

/// Applies the loads of `time` in proportional increments, without viscosity. `in_time` is false for an initial state.
SmallSlidingState WorkingSetStepper::apply_sudden_load(SmallSlidingState now, double time, bool in_time) {
  const Vector amplitudes = loads_.amplitudes(time);
  const Vector first_clearance = now.clearance;
  const Vector last_clearance = interface_.clearance.at(time);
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
Vector WorkingSetStepper::fictitious_amplitudes(const SmallSlidingState& old, const Increment& increment) const {
  Vector amplitudes = increment.amplitudes;
  const auto before = old.actual.state.amplitudes();
  for (int p = 0; p < amplitudes.size(); ++p) {
    if (loads_.patterns[p].role != Loads::Role::displacement) continue;
    amplitudes[p] += (1 / increment.viscous_factor - 1) * (amplitudes[p] - before[p]);
  }
  return amplitudes;
}

/// The laws apply to the actual displacement u, but the forces determine the elastic one, v. With the viscous factor
/// theta, u's jump grows by theta (jump(v) - jump(u_old)), so gap and slip over theta follow the elastic flexibility.
ContactStep WorkingSetStepper::contact_step(const SmallSlidingState& old, const Increment& increment,
                                            const Vector& amplitudes) const {
  const Bodies& bodies = interface_.bodies;
  const double theta = increment.viscous_factor;
  const Vector load_jump = interface_.load_jumps * amplitudes;
  const Vector rigid_jump = contact_.motions * old.actual.state.motions();
  const Vector& clearance = increment.clearance;
  ContactStep step;
  step.free_gap = load_jump + rigid_jump - old.actual.jump;
  normal_part(step.free_gap) += (clearance + normal_part(old.actual.jump)) / theta;
  step.load = bodies.generalised_loads * amplitudes;
  step.load_size = bodies.load_sizes * amplitudes.cwiseAbs();
  step.load_tolerance = bodies.load_slacks * amplitudes.cwiseAbs();
  step.force_scale = old.force_scale;
  const double nearest = clearance.size() > 0 ? std::abs(clearance.minCoeff()) : 0;
  const double gap_round_off = std::numeric_limits<double>::epsilon() * max_abs(clearance);  // a floor for zero load
  step.displacement_scale =
      std::max({gap_round_off, max_abs(load_jump), max_abs(rigid_jump), (max_abs(old.actual.jump) + nearest) / theta});
  return step;
}

/// Solves the contact problem, stores its solution and the laws' new state in `now`, and returns the laws' energies.
LawEnergies WorkingSetStepper::solve_with_laws(const SmallSlidingState& old, const Increment& increment,
                                               SmallSlidingState& now) {
  const Model& model = interface_.model;
  ContactStep problem = contact_step(old, increment, now.fictitious.state.amplitudes());
  std::optional<ContactValues> in_flight;
  if (setup_.error_tolerance > 0 && model.has_friction())
    in_flight = with_free_flights(interface_.structure.motions, contact_, problem, old.values);
  const ContactValues& last = in_flight ? *in_flight : old.values;
  InterfaceSolver::Step step{std::move(problem),       old.laws,           last,
                             increment.viscous_factor, increment.implicit, increment.in_time};
  step.predicts_wear =
      !model.worn_tags.empty() && increment.in_time && !uses_mprgp(model) && model.has_plain_contacts();
  if (step.predicts_wear) step.warm_start = warm_starts_.find(old.actual.state.amplitudes(), increment.amplitudes);
  now.contact = old.contact;
  now.contact.motion.setZero();  // the solver's rigid motions are increments, so start them from zero
  InterfaceSolver::Result result = solver_.solve(step, now.contact);
  if (!result.outcome.solved()) {
    const std::string failure = failure_message(interface_.structure, result.outcome, step.problem.load_size, now.time);
    if (result.outcome.kind != ContactOutcome::Kind::no_equilibrium) throw Error(failure);
    throw NoEquilibrium(failure, setup_, interface_.pairing, increment.clearance);
  }
  now.values = std::move(result.values);
  now.iterations = result.iterations;
  now.left_scheme = old.left_scheme || result.left_scheme;
  now.left_mprgp = old.left_mprgp || result.left_mprgp;
  now.force_scale = std::max({old.force_scale, max_abs(now.values.force), max_abs(step.problem.load_size)});
  if (step.predicts_wear) warm_starts_.store(old.actual.state.amplitudes(), increment.amplitudes, now);
  return laws_.commit_step(old.laws, last, result.trial, now.values, now.laws);
}

SmallSlidingState WorkingSetStepper::solve_increment(const SmallSlidingState& old, const Increment& increment) {
  SmallSlidingState now{{increment.time}, {State(interface_.layout)}};
  now.clearance = increment.clearance;
  now.working_set = working_set_;
  State& state = now.fictitious.state;
  state.amplitudes() = fictitious_amplitudes(old, increment);
  const LawEnergies law_energies = solve_with_laws(old, increment, now);

  state.forces() = now.contact.force;
  state.motions() = old.actual.state.motions() + now.contact.motion;
  now.fictitious.jump =
      now.contact.elastic + contact_.motions * state.motions() + interface_.load_jumps * state.amplitudes();
  now.fictitious.outputs = interface_.evaluate(state);
  now.actual = actual_response(now.fictitious, old.actual, increment.viscous_factor);
  now.energies = step_energies(loads_, law_energies, old, now, increment.viscous_factor);
  now.energies.add_softening_work(law_energies.softening);
  if (!std::isfinite(now.energies.work + now.energies.stored) || !now.fictitious.outputs.probes.allFinite())
    throw overflow_at(now.time);
  return now;
}

}  // namespace sgbem
