#include "solver/analysis/small_sliding/working_set_stepper.h"

#include "solver/analysis/failure.h"
#include "solver/analysis/small_sliding/energy.h"
#include "solver/base/error.h"
#include "solver/base/text.h"

namespace sgbem {
namespace {

/// MPRGP's answer counts as its own if checking it changes no force by more than this fraction of the largest.
constexpr double mprgp_agreement = 1e-5;

constexpr int most_foresights = 10;

bool uses_mprgp(const Model& model) {
  return model.setup.solver == ContactMethod::mprgp && beyond_mprgp(model).empty();
}

Vector deepest_overlaps(const Interface& interface) {
  const std::vector<ContactNode>& nodes = interface.pairing.nodes;
  const Vector gap = interface.clearance.at(0);
  std::vector<double> by_pair(interface.model.pairs.size());
  for (int i = 0; i < count(nodes); ++i) {
    if (nodes[i].bond < 0) by_pair[nodes[i].pair] = std::max(by_pair[nodes[i].pair], -gap[i]);
  }
  return Vector::NullaryExpr(count(nodes),
                             [&](Eigen::Index i) { return nodes[i].bond < 0 ? by_pair[nodes[i].pair] : -gap[i]; });
}

/// The contact solver finds the rigid motions within a step.
void start_from(const ContactSolution& contact, SmallSlidingState& now) {
  now.contact = contact;
  now.contact.motion.setZero();
}

/// u = theta v + (1 - theta) u_old
Response relaxed(const Response& fictitious, const Response& old, double theta) {
  Response actual = fictitious;
  const auto mix = [&](Vector& value, const Vector& before) { value = theta * value + (1 - theta) * before; };
  mix(actual.state.all, old.state.all);
  mix(actual.jump, old.jump);
  mix(actual.readings.conjugates, old.readings.conjugates);
  mix(actual.readings.probes, old.readings.probes);
  return actual;
}

}  // namespace

std::string beyond_mprgp(const Model& model) {
  if (!model.has_plain_contacts()) return "bonds or the power law";
  return model.has_body_loads() ? "body loads" : "";
}

WorkingSetStepper::WorkingSetStepper(std::shared_ptr<const WorkingSet> selection, int sudden_increments)
    : selection_(std::move(selection)),
      interface_(selection_->interface),
      laws_(selection_->laws),
      loads_(interface_.structure.loads),
      setup_(interface_.model.setup),
      sudden_increments_(sudden_increments),
      interference_(deepest_overlaps(interface_)),
      contact_(interface_.contact_operator(uses_mprgp(interface_.model))),
      automatic_(contact_) {
  sudden_ = largest(interference_) > interface_.model.mesh.tolerance || loads_.acts(loads_.amplitudes(0));
  if (uses_mprgp(interface_.model) && selection_->size() > 0) mosco_.emplace(contact_);
}

/// Interference is a load too, so the sides of each pair start far enough apart to be free of it.
SmallSlidingState WorkingSetStepper::unloaded() const {
  const State state(interface_.layout);
  const Vector zero = state.forces();
  SmallSlidingState now{.selection = selection_};
  now.fictitious = now.actual = {state, zero, interface_.read(state)};
  now.clearance = interface_.clearance.at(0) + interference_;
  now.values = {zero, now.clearance.cwiseMax(0), normal_part(zero), -now.clearance.cwiseMax(0)};
  now.laws = laws_.start();
  now.contact = {zero, state.motions(), zero, zero, {}};
  normal_part(now.contact.relative) = now.values.gap;
  for (const double gap : now.values.gap) {
    const bool touches = gap <= interface_.model.mesh.tolerance;
    now.contact.branches.push_back({touches, static_cast<std::int8_t>(touches ? 0 : 1)});
  }
  return now;
}

SmallSlidingState WorkingSetStepper::start() {
  if (starts_unloaded()) return unloaded();
  SmallSlidingState now = bring_on(unloaded(), 0, false);
  // What it took to get here is not part of the history.
  now.energies = {now.energies.stored};
  now.values.slip.setZero();
  now.laws.contact.sliding_distance.setZero();
  now.laws.contact.friction_work.setZero();
  return now;
}

/// The new nodes are open, and have no past.
SmallSlidingState WorkingSetStepper::adopt(const SmallSlidingState& narrow) const {
  if (narrow.time == 0 && starts_unloaded()) return unloaded();
  const WorkingSet& before = *narrow.selection;
  SmallSlidingState now = narrow;
  now.selection = selection_;
  const Vector zero = Vector::Zero(interface_.layout.forces);
  for (Response* response : {&now.actual, &now.fictitious}) {
    const State& state = response->state = before.widened(response->state, *selection_);
    now.contact.elastic = contact_.flexibility * state.forces();
    response->jump =
        now.contact.elastic + contact_.motions * state.motions() + interface_.load_jumps * state.amplitudes();
  }
  now.clearance = interface_.clearance.at(now.time);
  const Vector gap = (now.clearance + normal_part(now.actual.jump)).cwiseMax(0);
  now.values = {zero, gap, normal_part(zero), -gap, narrow.values.noise};
  for (const auto part : {&ContactValues::force, &ContactValues::gap, &ContactValues::slip, &ContactValues::sinking})
    before.copy(narrow.values.*part, *selection_, now.values.*part);
  now.laws = before.widened(narrow.laws, *selection_);
  now.contact.force = now.fictitious.state.forces();
  now.contact.relative = zero;
  normal_part(now.contact.relative) = gap;
  before.copy(narrow.contact.relative, *selection_, now.contact.relative);
  now.contact.branches.assign(selection_->size(), {});
  const std::vector<int> places = before.places_in(*selection_);
  for (int k = 0; k < before.size(); ++k) now.contact.branches[places[k]] = narrow.contact.branches[k];
  return now;
}

bool WorkingSetStepper::jumps_from(const SmallSlidingState& old) const {
  return old.time == 0 && setup_.initial_state == InitialState::unloaded && sudden_ && setup_.relaxation_time == 0;
}

SmallSlidingState WorkingSetStepper::advance(const SmallSlidingState& old, double time, double tau) {
  if (jumps_from(old)) return bring_on(old, time, true);
  return take(old, {time, tau / (tau + setup_.relaxation_time), loads_.amplitudes(time), interface_.clearance.at(time),
                    setup_.friction_scheme == FrictionScheme::implicit});
}

/// Brings on the loads of `time` in proportion, without viscosity. `in_time` tells a first step from an initial state.
SmallSlidingState WorkingSetStepper::bring_on(SmallSlidingState now, double time, bool in_time) {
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
      now = take(now, increment(static_cast<double>(k) / sudden_increments_));
    } catch (const NoEquilibrium&) {
      take(now, increment(1));  // so that the message tells the force that the whole load leaves
      throw;
    }
    residual += now.energies.residual;
    iterations += now.iterations;
  }
  now.energies.residual = residual;
  now.iterations = iterations;
  return now;
}

/// Forces act on v as they are. A prescribed displacement is that of u, so v's goes beyond it.
Vector WorkingSetStepper::fictitious_amplitudes(const SmallSlidingState& old, const Increment& increment) const {
  Vector amplitudes = increment.amplitudes;
  const auto before = old.actual.state.amplitudes();
  for (int p = 0; p < amplitudes.size(); ++p) {
    if (loads_.patterns[p].role != Loads::Role::displacement) continue;
    amplitudes[p] += (1 / increment.viscous_factor - 1) * (amplitudes[p] - before[p]);
  }
  return amplitudes;
}

/// The laws act on u, and the forces on v. The step's change of u's jump is theta (v's jump - u's old jump). So the gap
/// and the step's slip, divided by theta, are linear in the contact forces with the bodies' own flexibility.
ContactStep WorkingSetStepper::contact_step(const SmallSlidingState& old, const Increment& increment,
                                            const Vector& amplitudes, const LawTerms& terms) const {
  const Bodies& bodies = interface_.bodies;
  const double theta = increment.viscous_factor;
  const Vector loaded = interface_.load_jumps * amplitudes;
  const Vector moved = contact_.motions * old.actual.state.motions();
  const Vector clearance = increment.clearance + terms.recession;
  ContactStep step;
  impose(terms, theta, step);
  step.free_gap = loaded + moved - old.actual.jump;
  normal_part(step.free_gap) += (clearance + normal_part(old.actual.jump)) / theta;
  if (terms.recoil.size() > 0) tangential_part(step.free_gap) += terms.recoil / theta;
  step.load = bodies.load_balance * amplitudes;
  step.load_size = bodies.load_sizes * amplitudes.cwiseAbs();
  step.load_slack = bodies.load_slacks * amplitudes.cwiseAbs();
  step.force_scale = old.force_scale;
  const double nearest = clearance.size() > 0 ? std::abs(clearance.minCoeff()) : 0;
  const double of_open_gaps = std::numeric_limits<double>::epsilon() * largest(clearance);  // all that an idle step has
  step.displacement_scale =
      std::max({of_open_gaps, largest(loaded), largest(moved), (largest(old.actual.jump) + nearest) / theta});
  return step;
}

ContactOutcome WorkingSetStepper::solve_contact(const ContactStep& step, SmallSlidingState& now) {
  ContactOutcome outcome;
  if (mosco_) outcome = mosco_->solve(step, now.contact);
  now.iterations += outcome.iterations;
  // Only the automatic solver checks the laws against the flexibility itself, so it also has the last word after MPRGP.
  const bool has_proposal = outcome.solved();
  const Vector proposed = has_proposal ? now.contact.force : Vector();
  outcome = automatic_.solve(step, now.contact);
  now.iterations += outcome.iterations;
  if (mosco_ && outcome.solved()) {
    const double scale = std::max(largest(now.contact.force), step.force_scale);
    const double noise = MoscoSolver::resolution(contact_, step);
    now.left_mprgp |= !has_proposal || largest(now.contact.force - proposed) > mprgp_agreement * scale + noise;
  }
  return outcome;
}

/// Wear is revised several times in a step, and only the last solve needs all its digits. So the branches and the slip
/// are first iterated together, from the step's precedent if it has one, until no branch changes. If that never
/// happens, the step starts as it would have.
void WorkingSetStepper::foresee_wear(const SmallSlidingState& old, const Increment& increment, LawTrial& trial,
                                     ContactStep& step, SmallSlidingState& now) {
  const double theta = increment.viscous_factor;
  const auto assume = [&](const WearLaw::Trial& wear) {
    step.compliance = laws_.contact.compliance();
    laws_.wear.add_compliance(wear, step.compliance);
    step.compliance /= theta;
  };
  const WarmStartCache::Step* warm_start = warm_starts_.find(old.actual.state.amplitudes(), increment.amplitudes);
  WearLaw::Trial guess = warm_start != nullptr ? laws_.wear.first_trial(warm_start->slip) : trial.wear;
  if (warm_start != nullptr) {
    start_from(warm_start->contact, now);
    assume(guess);
  }
  for (int round = 1; round <= most_foresights; ++round) {
    const std::optional<int> switched = automatic_.approach(step, now.contact);
    if (!switched) break;
    guess.round = 1;
    if (laws_.wear.revise(now.contact.force, theta * tangential_part(now.contact.relative), guess)) assume(guess);
    if (switched > 0) continue;
    trial.wear = std::move(guess);
    now.iterations += round;
    return;
  }
  start_from(old.contact, now);
  assume(trial.wear);
}

/// Finds the contact's values, and the state of the laws after them.
LawEnergies WorkingSetStepper::solve_with_laws(const SmallSlidingState& old, const Increment& increment,
                                               SmallSlidingState& now) {
  const double theta = increment.viscous_factor;
  const Vector amplitudes = now.fictitious.state.amplitudes();
  LawTrial trial = laws_.first_trial(old.laws, old.values, increment.implicit, increment.in_time);
  const auto step_of_trial = [&] {
    return contact_step(old, increment, amplitudes, laws_.terms(old.laws, old.values, trial));
  };
  ContactStep step = step_of_trial();
  const bool foresees = trial.wear.slip.size() > 0 && !mosco_ && interface_.model.has_plain_contacts();
  if (foresees) foresee_wear(old, increment, trial, step, now);
  for (;; step = step_of_trial()) {
    if (const ContactOutcome outcome = solve_contact(step, now); !outcome.solved()) {
      if (trial.implicit) {
        const std::string failure = failure_of(interface_.structure, outcome, step.load_size, now.time);
        if (outcome.kind == ContactOutcome::Kind::no_equilibrium)
          throw NoEquilibrium(failure, setup_, interface_.pairing, increment.clearance);
        throw Error(failure);
      }
      trial.implicit = now.left_scheme = true;
      continue;
    }
    now.values = values_of(contact_, step, now.contact, theta);
    if (laws_.revise(old.laws, now.values, responder_of(automatic_, step, now.contact, theta), trial)) continue;
    LawOutcome outcome = laws_.conclude(old.laws, old.values, trial, now.values);
    now.laws = std::move(outcome.state);
    if (foresees) warm_starts_.remember(old.actual.state.amplitudes(), increment.amplitudes, now);
    now.force_scale = std::max({old.force_scale, largest(now.values.force), largest(step.load_size)});
    return outcome.energies;
  }
}

SmallSlidingState WorkingSetStepper::take(const SmallSlidingState& old, const Increment& increment) {
  SmallSlidingState now{.time = increment.time,
                        .fictitious = {State(interface_.layout)},
                        .clearance = increment.clearance,
                        .left_scheme = old.left_scheme,
                        .left_mprgp = old.left_mprgp,
                        .selection = selection_};
  State& state = now.fictitious.state;
  state.amplitudes() = fictitious_amplitudes(old, increment);
  start_from(old.contact, now);
  const LawEnergies of_laws = solve_with_laws(old, increment, now);

  state.forces() = now.contact.force;
  state.motions() = old.actual.state.motions() + now.contact.motion;
  now.fictitious.jump =
      now.contact.elastic + contact_.motions * state.motions() + interface_.load_jumps * state.amplitudes();
  now.fictitious.readings = interface_.read(state);
  now.actual = relaxed(now.fictitious, old.actual, increment.viscous_factor);
  now.energies = step_energies(loads_, of_laws, old, now, increment.viscous_factor);
  now.energies.cover(of_laws.softening);
  if (!std::isfinite(now.energies.work + now.energies.stored) || !now.fictitious.readings.probes.allFinite()) {
    throw Error("The results overflow at t = " + to_text(now.time) +
                ". Use units in which the numbers are nearer to 1.");
  }
  return now;
}

}  // namespace sgbem
