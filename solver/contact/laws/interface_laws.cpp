#include "solver/contact/laws/interface_laws.h"

#include <utility>

namespace sgbem {
namespace {

bool is_bonded(const LawTrial& trial, int node) { return !trial.bond.intact.empty() && trial.bond.intact[node]; }

/// Returns the slip with zeros at intact bonded nodes, which do not wear.
Vector wearing_slip(const LawTrial& trial, Vector slip) {
  const int m = count(trial.bond.intact);
  for (int row = 0; row < slip.size() && m > 0; ++row) slip[row] *= is_bonded(trial, row % m) ? 0 : 1;
  return slip;
}

}  // namespace

LawState initial_law_state(int points, bool wears, bool has_bonds) {
  const Vector zero = Vector::Zero(points);
  LawState state;
  state[Variable::sliding_distance] = state[Variable::friction_work] = zero;
  if (wears) state[Variable::wear_integral] = zero;
  if (has_bonds) state[Variable::damage] = state[Variable::cohesive_slip] = zero;
  return state;
}

LawState initial_law_state(const Model& model, const MaterialPoints& points) {
  LawState state = initial_law_state(points.size(), !model.worn_tags.empty(), model.has_bonds());
  if (points.has_surface_points()) state[Variable::slip] = Vector::Zero(points.size());
  return state;
}

void reset_totals(LawState& state) {
  for (const Variable total : {Variable::sliding_distance, Variable::slip, Variable::friction_work})
    state[total].setZero();
}

std::vector<std::int8_t> InterfaceLaws::initial_status() const {
  std::vector<std::int8_t> status;
  status.reserve(transfer.bond_points.size());
  for (const int point : transfer.bond_points) status.push_back(point >= 0 ? Status::bonded : Status::open);
  return status;
}

LawTrial InterfaceLaws::first_trial(const LawState& state, const ContactValues& last, bool implicit,
                                    bool in_time) const {
  LawTrial trial{implicit, {}, power.first_trial(last), bond.first_trial(state)};
  if (in_time) trial.wear = wear.first_trial(wearing_slip(trial, last.slip));
  return trial;
}

LawTerms InterfaceLaws::unworn_terms(const LawState& state, const ContactValues& last, const LawTrial& trial) const {
  LawTerms result = contact.terms(last, trial.implicit);
  power.add_terms(trial.power, result);
  bond.add_terms(state, last, trial.bond, result);
  return result;
}

LawTerms InterfaceLaws::terms(const LawState& state, const ContactValues& last, const LawTrial& trial) const {
  LawTerms result = unworn_terms(state, last, trial);
  wear.add_terms(state, trial.wear, result);
  return result;
}

/// A law is revised only after the preceding ones have converged, so that damage is updated from converged forces.
bool InterfaceLaws::revise(const LawState& state, const ContactValues& values, const Responder& respond,
                           LawTrial& trial) const {
  if (values.gap.size() == 0) return false;
  if (power.revise(values, trial.bond.intact, trial.power)) return true;
  trial.power.iteration = 0;
  return bond.revise(state, values, respond, trial.bond) ||
         (trial.wear.slip.size() > 0 && wear.revise(values.force, wearing_slip(trial, values.slip), trial.wear));
}

/// Returns the work done when a compressed elastic bond breaks, and the stiffer contact pushes its faces apart.
double InterfaceLaws::debonding_work(const LawState& before, const ContactValues& last, const LawTrial& trial,
                                     const ContactValues& values) const {
  double work = 0;
  for (int i = 0; i < count(trial.bond.intact); ++i) {
    if (!bond.is_intact(before, i) || is_bonded(trial, i) || last.force[i] <= 0) continue;
    work += std::max(0.0, last.penetration[i] - penetration(i, last.force[i])) *
            std::max(0.0, values.force[i] - last.force[i] / 2);
  }
  return work;
}

/// The interface absorbs the work of the end-of-step forces on the increments of the displacement jumps. The residual
/// is the part of that work which the laws neither store nor dissipate.
LawEnergies InterfaceLaws::commit_step(const LawState& before, const ContactValues& last, const LawTrial& trial,
                                       ContactValues& values, LawState& after) const {
  const LawTerms terms = unworn_terms(before, last, trial);
  const int m = contact.size();
  const auto normal = values.force.head(m);
  const auto shear = tangential_part(values.force, m);
  const auto dissipation_of = [&](const Vector& force) {
    double sum = 0;
    for (int i = 0; i < m; ++i) sum += magnitude_at(tangential_part(force, m), m, i) * magnitude_at(values.slip, m, i);
    return sum;
  };
  values.penetration = terms.compliance.head(m).cwiseProduct(normal) + terms.recession - values.gap;
  const Vector contact_force = bond.contact_forces(before, values, trial.bond);
  LawEnergies energies;
  after = before;
  const Vector dissipating = contact.dissipating_forces(contact_force, values.force, last.force);
  contact.update(transfer, dissipating, values.slip, after);
  bond.update(values, trial.bond, before, after, energies);
  values.stored = bond.shear_energy(before, values, trial.bond);
  values.status.resize(normal.size());
  for (int i = 0; i < normal.size(); ++i) {
    values.status[i] = is_bonded(trial, i) ? Status::bonded : contact.status(terms, contact_force, i);
    values.stored += normal[i] * values.penetration[i] / (1 + (is_bonded(trial, i) ? 1 : power.exponent(i)));
  }
  energies.friction = dissipation_of(contact_force);
  const double debonding = debonding_work(before, last, trial, values);
  energies.work = wear.update(transfer, trial.wear, values, after) + debonding;
  double absorbed = normal.dot(values.penetration - last.penetration) +
                    shear.dot(tangential_part(terms.compliance, m).cwiseProduct(shear) - values.slip);
  if (terms.slip_offset.size() > 0) absorbed += shear.dot(terms.slip_offset);
  energies.residual = absorbed + debonding - (values.stored - last.stored) - energies.friction - energies.damage;
  // Without softening, a negative residual can only be round-off.
  if (energies.damage == 0) energies.residual = std::max(energies.residual, 0.0);
  // The work of the loads on the slip takes the same quadrature as the dissipation.
  const double dissipation = dissipation_of(dissipating);
  energies.work += dissipation - std::exchange(energies.friction, dissipation);
  contact.predict_free_travel(last, terms.slip_offset, values);
  return energies;
}

}  // namespace sgbem
