#include "solver/post/results/small_sliding_history.h"

#include "solver/bem/structure/memory_estimates.h"

namespace sgbem {
namespace {

/// The number of steps between checks of the available memory.
constexpr int steps_between_checks = 4096;
/// The allocator's overhead per stored step, in bytes: 16 for each of six vectors.
constexpr double allocation_overhead = 6 * 16;

}  // namespace

SmallSlidingHistory::SmallSlidingHistory(const WorkingSet& all)
    : SolutionHistory(all.interface.structure, all.interface.bodies.body_loads, all.points),
      interface(all.interface),
      laws(all.laws),
      all_(all),
      zones_(model, interface.pairing),
      surface_maps_(model, interface.pairing) {
  steps_.reserve(model.setup.number_of_steps + 1);
}

double SmallSlidingHistory::bytes_per_step(const Structure& structure, int nodes) {
  const Model& model = structure.model;
  const double state = 2.0 * nodes + structure.motions.size() + count(structure.loads.patterns);
  double variables = 0;  // the number of history variables per node
  for (const Vector& variable : initial_law_state(model, MaterialPoints({.nodes = {{}}})).variables)
    variables += static_cast<double>(variable.size());
  return sizeof(Step) + sizeof(double) * state * (model.setup.relaxation_time > 0 ? 2 : 1) +
         nodes * (1 + sizeof(double) * variables) + allocation_overhead + bytes_per_row(structure);
}

void SmallSlidingHistory::add(const SmallSlidingState& now, bool listed) {
  const WorkingSet& working = *now.working_set;
  if (size() % steps_between_checks == steps_between_checks - 1) {
    constexpr int ahead = 2 * steps_between_checks;  // the number of future steps that must fit in memory
    require_step_memory(model.setup, ahead, working.size(), ahead * bytes_per_step(structure, working.size()));
  }
  add_step(now);
  if (selections_.empty() || selections_.back().working_set != now.working_set)
    selections_.push_back({now.working_set, &working == &all_ ? zones_ : Zones(model, working.interface.pairing),
                           wear_weights(working.points)});
  steps_.push_back({&selections_.back(), now.fictitious.state,
                    model.setup.relaxation_time > 0 ? now.actual.state : State(), now.laws, now.values.status,
                    now.values.stored});
  if (!listed) return;
  std::vector<double> probes(structure.probes.probes.size());
  for (int p = 0; p < count(probes); ++p)
    probes[p] = (structure.probes.probes[p].of_displacement ? now.actual : now.fictitious).outputs.probes[p];
  add_row(now, probes, selections_.back().wear_weights);
}

States SmallSlidingHistory::states(const std::vector<int>& steps, bool actual) const {
  const bool differs = actual && model.setup.relaxation_time > 0;
  States columns(interface.layout, count(steps));
  for (int k = 0; k < count(steps); ++k) {
    const Step& step = steps_[steps[k]];
    columns.all.col(k) = step.working->working_set->extended(differs ? step.actual : step.fictitious, all_).all;
  }
  return columns;
}

LawState SmallSlidingHistory::law_state(int step) const {
  return steps_[step].working->working_set->extended(steps_[step].laws, all_);
}

Contacts SmallSlidingHistory::contacts(int step) const {
  const Step& own = steps_[step];
  if (own.working->working_set.get() == &all_) return near_contacts(step);
  return {interface.pairing, zones_, 2 * own.stored, states({step}, false).forces(),
          own.working->working_set->extended(own.status, all_)};
}

Contacts SmallSlidingHistory::near_contacts(int step) const {
  const Step& own = steps_[step];
  return {own.working->working_set->interface.pairing, own.working->zones, 2 * own.stored, own.fictitious.forces(),
          own.status};
}

Vector SmallSlidingHistory::gaps(int step, const ConstMatrixView& displacement) const {
  const Matrix jumps = interface.jumps(states({step}, false), displacement);
  Vector gaps = clearance(step) + normal_part(jumps);
  laws.wear.add_depths(law_state(step), gaps);
  return gaps;
}

StepFields SmallSlidingHistory::fields(const std::vector<int>& steps, bool actual) const {
  const States chosen = states(steps, actual);
  StepFields found{interface.recover(chosen)};
  found.all_tractions = found.traction + interface.tractions * chosen.forces();
  found.nodal_forces =
      found.reaction + structure.loads.forces * chosen.amplitudes() + interface.nodal_forces * chosen.forces();
  return found;
}

SurfaceStresses SmallSlidingHistory::stresses_of(const States& states, const Bodies::Fields& fields) const {
  return surface_.stresses(body_loads, fields, surface_maps_.normal * states.forces(),
                           surface_maps_.tangential * states.forces());
}

FatigueFields SmallSlidingHistory::fatigue_fields(const std::vector<int>& steps) const {
  States chosen = states(steps, false);
  Bodies::Fields found = interface.recover(chosen);
  FatigueFields fatigue_fields{stresses_of(chosen, found), std::nullopt, surface_maps_.shear * chosen.forces()};
  if (model.setup.relaxation_time > 0) {
    chosen = states(steps, true);
    found = interface.recover(chosen);
    fatigue_fields.elastic = stresses_of(chosen, found);
  }
  fatigue_fields.slip = surface_maps_.slip * interface.jumps(chosen, found.displacement);
  return fatigue_fields;
}

bool SmallSlidingHistory::is_linear_in_time(int step) const {
  constexpr double tolerance = 1e-10;  // relative tolerance on linearity in time, equal to the contact solver's
  const Step& before = steps_[step - 1];
  const Step& now = steps_[step];
  const Step& after = steps_[step + 1];
  if (before.working != after.working) return false;
  const double fraction = (times()[step] - times()[step - 1]) / (times()[step + 1] - times()[step - 1]);
  for (const auto part : {&Step::fictitious, &Step::actual}) {
    const State& state = now.*part;
    if (state.all.size() == 0) continue;
    // Each load factor is its own scale, as their units differ. Forces and rigid motions are scaled by their maxima.
    State scale = state;
    scale.forces().setConstant(max_abs(state.forces()));
    scale.motions().setConstant(max_abs(state.motions()));
    const auto deviation = (1 - fraction) * (before.*part).all + fraction * (after.*part).all - state.all;
    if ((deviation.array().abs() > tolerance * scale.all.array().abs()).any()) return false;
  }
  return true;
}

}  // namespace sgbem
