#include "solver/results/record.h"

#include "solver/structure/memory_estimates.h"

namespace sgbem {
namespace {

/// Memory is asked for again after this many steps.
constexpr int steps_between_checks = 4096;

/// What the allocator adds to a step, for its six vectors.
constexpr double allocation_overhead = 6 * 16;

std::vector<double> worn_areas(const Interface& interface, const Vector& rubbing) {
  const Model& model = interface.model;
  const std::vector<ContactNode>& nodes = interface.pairing.nodes;
  std::vector<double> areas;
  for (const int tag : model.worn_tags) {
    double rubbed = 0;
    for (int i = 0; i < rubbing.size(); ++i) {
      for (const int e : {nodes[i].element, nodes[i].opposite})
        rubbed += model.mesh.has_tag(e, tag) ? nodes[i].area() * rubbing[i] : 0;
    }
    areas.push_back(model.wear[tag] * rubbed);
  }
  return areas;
}

Record::Step kept_of(const Setup& setup, const State& fictitious, const State& actual, const LawState& laws) {
  return {fictitious, setup.relaxation_time > 0 ? actual : State(), laws};
}

}  // namespace

Record::Record(const Interface& interface, const InterfaceLaws& laws)
    : Replay(interface.structure, interface.bodies.body_loads),
      interface(interface),
      laws(laws),
      zones_(model, interface.pairing),
      on_surface_(model, interface.pairing) {
  steps_.reserve(model.setup.number_of_steps + 1);
}

double Record::bytes_per_step(const Structure& structure, const Pairing& pairing, const LawState& laws) {
  const State blank(state_layout(structure, pairing));
  const Step step = kept_of(structure.model.setup, blank, blank, laws);
  const size_t states = sizeof(double) * (step.fictitious.all.size() + step.actual.all.size());
  return static_cast<double>(sizeof step + states + step.laws.bytes()) + allocation_overhead + bytes_per_row(structure);
}

void Record::add(const Instant& now, bool listed) {
  if (size() % steps_between_checks == steps_between_checks - 1) {
    constexpr int ahead = 2 * steps_between_checks;
    require_step_memory(model.setup, ahead, interface.pairing.size(),
                        ahead * bytes_per_step(structure, interface.pairing, now.laws));
  }
  add_step(now.time, now.iterations, now.energies.residual);
  steps_.push_back(kept_of(model.setup, now.fictitious.state, now.actual.state, now.laws));
  if (!listed) return;
  Row row{{}, now.energies, worn_areas(interface, now.laws.wear.rubbing), now.force_scale};
  const std::vector<Probes::Probe>& probes = structure.probes.probes;
  for (int p = 0; p < count(probes); ++p)
    row.probes.push_back((probes[p].of_displacement ? now.actual : now.fictitious).readings.probes[p]);
  add_row(row);
}

States Record::states(const std::vector<int>& steps, bool actual) const {
  const bool differs = actual && interface.model.setup.relaxation_time > 0;
  States columns(interface.layout, count(steps));
  for (int k = 0; k < count(steps); ++k)
    columns.all.col(k) = (differs ? steps_[steps[k]].actual : steps_[steps[k]].fictitious).all;
  return columns;
}

Contacts Record::contacts(int step) const {
  return {interface.pairing, zones_, 2 * steps_[step].laws.stored, steps_[step].fictitious.forces(),
          steps_[step].laws.contact.status};
}

Vector Record::gaps(int step, const ConstMatrixView& displacement) const {
  const Matrix jumps = interface.jumps(states({step}, false), displacement);
  return clearance(step) + normal_part(jumps);
}

StepFields Record::fields(const std::vector<int>& steps) const {
  const States chosen = states(steps, false);
  StepFields found{interface.recover(chosen)};
  found.all_tractions = found.traction + interface.tractions * chosen.forces();
  found.nodal_forces =
      found.reaction + structure.loads.forces * chosen.amplitudes() + interface.nodal_forces * chosen.forces();
  return found;
}

SurfaceStresses Record::stresses_of(const States& states, const Bodies::Fields& fields) const {
  return surface_.stresses(body_loads, fields, on_surface_.normal * states.forces(),
                           on_surface_.tangential * states.forces());
}

Cycling Record::cycling(const std::vector<int>& steps) const {
  States chosen = states(steps, false);
  Bodies::Fields found = interface.recover(chosen);
  Cycling cycling{stresses_of(chosen, found), std::nullopt, on_surface_.shear * chosen.forces()};
  if (model.setup.relaxation_time > 0) {
    chosen = states(steps, true);
    found = interface.recover(chosen);
    cycling.elastic = stresses_of(chosen, found);
  }
  cycling.slip = on_surface_.slip * interface.jumps(chosen, found.displacement);
  return cycling;
}

Replay::Wear Record::deepest_wear(int pair) const {
  Wear deepest;
  for (int i = 0; i < interface.pairing.size(); ++i) {
    const double depth = laws.wear.depth(steps_.back().laws.wear, i);
    if (interface.pairing.nodes[i].pair == pair && depth > deepest.depth)
      deepest = {depth, interface.pairing.nodes[i].node};
  }
  return deepest;
}

bool Record::is_on_the_way(int step) const {
  constexpr double rounding = 1e-10;  // the contact solver's tolerance
  const Step& before = steps_[step - 1];
  const Step& now = steps_[step];
  const Step& after = steps_[step + 1];
  const double fraction = (times()[step] - times()[step - 1]) / (times()[step + 1] - times()[step - 1]);
  for (const auto part : {&Step::fictitious, &Step::actual}) {
    const State& state = now.*part;
    if (state.all.size() == 0) continue;
    // Amplitudes each have units of their own. Forces and motions are judged by the largest of their kind.
    State scale = state;
    scale.forces().setConstant(largest(state.forces()));
    scale.motions().setConstant(largest(state.motions()));
    const auto miss = (1 - fraction) * (before.*part).all + fraction * (after.*part).all - state.all;
    if ((miss.array().abs() > rounding * scale.all.array().abs()).any()) return false;
  }
  return true;
}

}  // namespace sgbem
