#pragma once

#include "solver/contact/laws/bond_law.h"
#include "solver/contact/laws/contact_law.h"
#include "solver/contact/laws/power_law.h"
#include "solver/contact/laws/wear_law.h"
#include "solver/contact/solvers/problem.h"

namespace sgbem {

/// What the laws remember from step to step. The record keeps it for every step.
struct LawState {
  ContactLaw::State contact;
  WearLaw::State wear;
  BondLaw::State bond;
  double stored = 0;  ///< the energy in the compliance and the bonds

  static double bytes_per_node(const Model& model) {
    return 1 + sizeof(double) * (2.0 + (model.worn_tags.empty() ? 0 : 1) + (model.has_bonds() ? 2 : 0));
  }
};

/// What the laws assume about a step, so that it is piecewise linear.
struct LawTrial {
  bool implicit = true;  ///< the friction scheme
  WearLaw::Trial wear;
  PowerLaw::Trial power;
  BondLaw::Trial bond;
};

/// The laws at the end of a step.
struct LawOutcome {
  LawState state;
  LawEnergies energies;
  Vector touching;  ///< the forces, but for those of the glue
};

/// All laws of an interface. A step knows them only through this class:
///
///     trial = first_trial(...)
///     do  values = solve the contact problem with terms(state, trial)  while (revise(values, trial))
///     state = conclude(state, trial, values)
class InterfaceLaws {
 public:
  InterfaceLaws(const Model& model, const Pairing& pairing)
      : contact(model, pairing), wear(model, pairing), power(model, pairing), bond(model, pairing) {}

  LawState start() const;

  /// Without `in_time` the step only finds an initial state, and nothing wears.
  LawTrial first_trial(const LawState& state, const ContactValues& last, bool implicit, bool in_time) const;

  LawTerms terms(const LawState& state, const ContactValues& last, const LawTrial& trial) const;

  /// Returns whether the trial had to change, so that the step must be solved again. Throws if the rounds do not end.
  bool revise(const LawState& state, const ContactValues& values, const Responder& respond, LawTrial& trial) const;

  /// It also sets `values.sinking`.
  LawOutcome conclude(const LawState& before, const ContactValues& last, const LawTrial& trial,
                      ContactValues& values) const;

  /// Of a node in contact, under a normal force.
  double penetration(int node, double force) const {
    return power.applies(node) ? power.penetration(node, force) : contact.penetration(node, force);
  }

  const ContactLaw contact;
  const WearLaw wear;
  const PowerLaw power;
  const BondLaw bond;

 private:
  LawTerms unworn_terms(const LawState& state, const ContactValues& last, const LawTrial& trial) const;
  double work_of_handover(const LawState& before, const ContactValues& last, const LawTrial& trial,
                          const ContactValues& values) const;
};

/// Gives the terms to a step whose relative motions are divided by `scale`. It leaves out the recession.
void impose(const LawTerms& terms, double scale, ContactStep& step);

class AutomaticSolver;

/// What the laws read of such a step once it is solved: its values, and how those would change.
ContactValues values_of(const ContactOperator& contact, const ContactStep& step, const ContactSolution& state,
                        double scale);
Responder responder_of(AutomaticSolver& solver, const ContactStep& step, const ContactSolution& state, double scale);

}  // namespace sgbem
