#pragma once

#include "solver/contact/laws/bond_law.h"
#include "solver/contact/laws/contact_law.h"
#include "solver/contact/laws/power_law.h"
#include "solver/contact/laws/wear_law.h"

namespace sgbem {

/// Returns the initial state: zeros for each history variable that the model's laws use.
LawState initial_law_state(const Model& model, const MaterialPoints& points);
LawState initial_law_state(int points, bool wears, bool has_bonds);

/// Zeroes the accumulated outputs, which affect no law, so that they count from an initial equilibrium.
void reset_totals(LawState& state);

/// The laws' current iterate. With these assumed values fixed, a step is piecewise linear.
struct LawTrial {
  bool implicit = true;  ///< whether the friction scheme is implicit, rather than semi-implicit
  WearLaw::Trial wear;
  PowerLaw::Trial power;
  BondLaw::Trial bond;
};

/// The combined constitutive laws of an interface. The steppers use them in this sequence, through `InterfaceSolver`:
///
///     trial = first_trial(...)
///     do  values = solve the contact problem with terms(state, trial)  while (revise(values, trial))
///     state = commit_step(state, trial, values)
class InterfaceLaws {
 public:
  explicit InterfaceLaws(LawNodes nodes)
      : contact(nodes), wear(nodes), power(nodes), bond(nodes), transfer(std::move(nodes.transfer)) {}
  InterfaceLaws(const Model& model, const Pairing& pairing, const MaterialPoints& points)
      : InterfaceLaws(law_nodes(model, pairing, points)) {}

  /// Returns each contact node's status before any load: bonded or open.
  std::vector<std::int8_t> initial_status() const;
  /// If `in_time` is false, the step only finds the initial state, and wear is disabled.
  LawTrial first_trial(const LawState& state, const ContactValues& last, bool implicit, bool in_time) const;

  LawTerms terms(const LawState& state, const ContactValues& last, const LawTrial& trial) const;

  /// Updates the laws' assumed values. Returns true if the step must be solved again. Throws if they do not converge.
  bool revise(const LawState& state, const ContactValues& values, const Responder& respond, LawTrial& trial) const;
  /// Advances the state from `before` to `after`, and sets the penetration, status and stored energy in `values`.
  LawEnergies commit_step(const LawState& before, const ContactValues& last, const LawTrial& trial,
                          ContactValues& values, LawState& after) const;

  /// Returns the penetration of a closed node under the given normal force.
  double penetration(int node, double force) const {
    return power.applies(node) ? power.penetration(node, force) : contact.penetration(node, force);
  }

  const ContactLaw contact;
  const WearLaw wear;
  const PowerLaw power;
  const BondLaw bond;
  const StateTransfer transfer;

 private:
  LawTerms unworn_terms(const LawState& state, const ContactValues& last, const LawTrial& trial) const;
  double debonding_work(const LawState& before, const ContactValues& last, const LawTrial& trial,
                        const ContactValues& values) const;
};

}  // namespace sgbem
