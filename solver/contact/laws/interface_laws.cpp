#include "solver/contact/laws/interface_laws.h"

#include "solver/contact/solvers/automatic.h"
#include "solver/contact/solvers/branches.h"

namespace sgbem {
namespace {

bool holds(const LawTrial& trial, int node) { return !trial.bond.holds.empty() && trial.bond.holds[node]; }

/// Faces wear only once their bond is broken.
Vector wearing_slip(const LawTrial& trial, Vector slip) {
  for (int i = 0; i < count(trial.bond.holds); ++i) slip[i] *= holds(trial, i) ? 0 : 1;
  return slip;
}

}  // namespace

LawState InterfaceLaws::start() const {
  LawState state{contact.start(), wear.start(), bond.start()};
  const std::vector<bool> bonded = bond.first_trial(state.bond).holds;
  for (int i = 0; i < count(bonded); ++i) {
    if (bonded[i]) state.contact.status[i] = Status::bonded;
  }
  return state;
}

LawTrial InterfaceLaws::first_trial(const LawState& state, const ContactValues& last, bool implicit,
                                    bool in_time) const {
  LawTrial trial{implicit, {}, power.first_trial(last), bond.first_trial(state.bond)};
  if (in_time) trial.wear = wear.first_trial(wearing_slip(trial, last.slip));
  return trial;
}

LawTerms InterfaceLaws::unworn_terms(const LawState& state, const ContactValues& last, const LawTrial& trial) const {
  LawTerms result = contact.terms(last, trial.implicit);
  power.add_terms(trial.power, result);
  bond.add_terms(state.bond, last, trial.bond, result);
  return result;
}

LawTerms InterfaceLaws::terms(const LawState& state, const ContactValues& last, const LawTrial& trial) const {
  LawTerms result = unworn_terms(state, last, trial);
  wear.add_terms(state.wear, trial.wear, result);
  return result;
}

/// Each law waits for those before it, so that damage is judged on forces that are right.
bool InterfaceLaws::revise(const LawState& state, const ContactValues& values, const Responder& respond,
                           LawTrial& trial) const {
  if (power.revise(values, trial.bond.holds, trial.power)) return true;
  trial.power.round = 0;
  return bond.revise(state.bond, values, respond, trial.bond) ||
         (trial.wear.slip.size() > 0 && wear.revise(values.force, wearing_slip(trial, values.slip), trial.wear));
}

/// An elastic bond that breaks under pressure may be replaced by a stiffer contact, which pushes the faces apart.
double InterfaceLaws::work_of_handover(const LawState& before, const ContactValues& last, const LawTrial& trial,
                                       const ContactValues& values) const {
  double work = 0;
  for (int i = 0; i < count(trial.bond.holds); ++i) {
    if (before.contact.status[i] != Status::bonded || holds(trial, i) || last.force[i] <= 0) continue;
    work += std::max(0.0, last.sinking[i] - penetration(i, last.force[i])) *
            std::max(0.0, values.force[i] - last.force[i] / 2);
  }
  return work;
}

/// The forces at the step's end work on its whole change of the jumps. What the laws neither store nor dissipate of
/// that is the residual.
LawOutcome InterfaceLaws::conclude(const LawState& before, const ContactValues& last, const LawTrial& trial,
                                   ContactValues& values) const {
  const LawTerms terms = unworn_terms(before, last, trial);
  const auto normal = normal_part(values.force);
  const auto shear = tangential_part(values.force);
  values.sinking = normal_part(terms.compliance).cwiseProduct(normal) + terms.recession - values.gap;
  LawOutcome outcome{before, {}, bond.touching_forces(before.bond, values, trial.bond)};
  LawState& state = outcome.state;
  contact.update(terms, outcome.touching, values.slip, state.contact);
  wear.update(trial.wear, values, state.wear);

  LawEnergies& energies = outcome.energies;
  bond.update(values, trial.bond, state.bond, energies);
  energies.stored = bond.stored_in_shear(before.bond, values, trial.bond);
  for (int i = 0; i < normal.size(); ++i) {
    if (holds(trial, i)) state.contact.status[i] = Status::bonded;
    energies.stored += normal[i] * values.sinking[i] / (1 + (holds(trial, i) ? 1 : power.exponent(i)));
  }
  state.stored = energies.stored;
  energies.friction = tangential_part(outcome.touching).cwiseProduct(values.slip).cwiseAbs().sum();
  const double handover = work_of_handover(before, last, trial, values);
  energies.work = wear.work(before.wear, state.wear, values) + handover;
  double absorbed = normal.dot(values.sinking - last.sinking) +
                    shear.dot(tangential_part(terms.compliance).cwiseProduct(shear) - values.slip);
  if (terms.recoil.size() > 0) absorbed += shear.dot(terms.recoil);
  energies.residual = absorbed + handover - (energies.stored - before.stored) - energies.friction - energies.damage;
  // Only softening can make it negative, but for rounding.
  if (energies.damage == 0) energies.residual = std::max(energies.residual, 0.0);
  return outcome;
}

void impose(const LawTerms& terms, double scale, ContactStep& step) {
  step.compliance = terms.compliance / scale;
  step.friction = terms.friction;
  step.bound = terms.bound;
  step.springs = scale * terms.springs;
  step.preload = terms.preload;
}

ContactValues values_of(const ContactOperator& contact, const ContactStep& step, const ContactSolution& state,
                        double scale) {
  ContactValues values = values_of(state.force, scale * state.relative);
  values.noise = LawTolerance(contact, step, state).of_stiffest();
  return values;
}

Responder responder_of(AutomaticSolver& solver, const ContactStep& step, const ContactSolution& state, double scale) {
  return [&solver, &step, &state, scale](const Vector& nudge) {
    const Tableau::Change change = solver.respond(step, state, nudge);
    return values_of(change.force, scale * change.relative);
  };
}

}  // namespace sgbem
