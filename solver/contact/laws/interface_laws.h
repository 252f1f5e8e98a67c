#pragma once

#include "solver/contact/laws/bond_law.h"
#include "solver/contact/laws/contact_law.h"
#include "solver/contact/laws/power_law.h"
#include "solver/contact/laws/wear_law.h"

namespace sgbem {

/// The state before any contact: zeros for each history variable that the model's laws use.
LawState initial_law_state(const Model& model, const MaterialPoints& points);

/// Zeroes the variables that only sum the past and affect no law, so that they start from an initial equilibrium.
void reset_totals(LawState& state);

/// What the laws assume about a step, so that it is piecewise linear.
struct LawTrial {
  bool implicit = true;  ///< the friction scheme
  WearLaw::Trial wear;
  PowerLaw::Trial power;
  BondLaw::Trial bond;
};

/// All laws of an interface. `InterfaceSolver` calls them in this order, and the steppers know them only through it:
///
///     trial = first_trial(...)
///     do  values = solve the contact problem with terms(state, trial)  while (revise(values, trial))
///     state = conclude(state, trial, values)
class InterfaceLaws {
 public:
  InterfaceLaws(const Model& model, const Pairing& pairing, const MaterialPoints& points)
      : transfer(points, pairing),
        contact(model, pairing),
        wear(model, pairing, points, transfer),
        power(model, pairing),
        bond(model, pairing, transfer) {}

  /// By contact node, the status before any load: bonded or open.
  std::vector<std::int8_t> initial_status() const;

  /// Without `in_time` the step only finds an initial state, and nothing wears.
  LawTrial first_trial(const LawState& state, const ContactValues& last, bool implicit, bool in_time) const;

  LawTerms terms(const LawState& state, const ContactValues& last, const LawTrial& trial) const;

  /// Returns whether the trial had to change, so that the step must be solved again. Throws if the rounds do not end.
  bool revise(const LawState& state, const ContactValues& values, const Responder& respond, LawTrial& trial) const;

  /// Advances the state from `before` to `after`, and sets the penetration, the status and the stored energy of
  /// `values`.
  LawEnergies conclude(const LawState& before, const ContactValues& last, const LawTrial& trial, ContactValues& values,
                       LawState& after) const;

  /// Of a node in contact, under a normal force.
  double penetration(int node, double force) const {
    return power.applies(node) ? power.penetration(node, force) : contact.penetration(node, force);
  }

  const StateTransfer transfer;
  const ContactLaw contact;
  const WearLaw wear;
  const PowerLaw power;
  const BondLaw bond;

 private:
  LawTerms unworn_terms(const LawState& state, const ContactValues& last, const LawTrial& trial) const;
  double work_of_handover(const LawState& before, const ContactValues& last, const LawTrial& trial,
                          const ContactValues& values) const;
};

}  // namespace sgbem
