#include "solver/analysis/small_sliding/working_set_stepper.h"

#include "solver/analysis/failure.h"
#include "solver/analysis/small_sliding/free_flight.h"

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

}  // namespace

std::string unsupported_by_mprgp(const Model& model) {
  if (!model.has_plain_contacts()) return "bonds or the power law";
  return model.has_body_loads() ? "body loads" : "";
}

WorkingSetStepper::WorkingSetStepper(std::shared_ptr<const WorkingSet> working_set, int sudden_increments)
    : IncrementalSolver(working_set->interface.model.setup, sudden_increments),
      working_set_(std::move(working_set)),
      interference_(initial_interference(interface_)),
      contact_(interface_.contact_operator(uses_mprgp(interface_.model))),
      solver_(laws_, contact_, uses_mprgp(interface_.model)) {
  for (const Loads::Pattern& pattern : loads_.patterns)
    is_displacement_.push_back(pattern.role == Loads::Role::displacement);
  is_sudden_ = max_abs(interference_) > interface_.model.mesh.tolerance || loads_.any_applied(loads_.amplitudes(0));
}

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

LawEnergies WorkingSetStepper::solve_elastic(const SmallSlidingState& old, const Increment& increment,
                                             const Vector& amplitudes, SmallSlidingState& now) {
  const Model& model = interface_.model;
  const Vector load_jump = interface_.load_jumps * amplitudes;
  ContactStep problem = contact_step(old, increment, load_jump, contact_.motions * old.actual.state.motions());
  problem.load = interface_.bodies.generalised_loads * amplitudes;
  problem.load_size = interface_.bodies.load_sizes * amplitudes.cwiseAbs();
  problem.load_tolerance = interface_.bodies.load_slacks * amplitudes.cwiseAbs();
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

  now.working_set = working_set_;
  State& state = now.fictitious.state = State(interface_.layout);
  state.amplitudes() = amplitudes;
  state.forces() = now.contact.force;
  state.motions() = old.actual.state.motions() + now.contact.motion;
  now.fictitious.jump = now.contact.elastic + contact_.motions * state.motions() + load_jump;
  now.fictitious.outputs = interface_.evaluate(state);
  return laws_.commit_step(old.laws, last, result.trial, now.values, now.laws);
}

}  // namespace sgbem
