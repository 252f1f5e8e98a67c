#pragma once

#include "solver/contact/laws/law_nodes.h"
#include "solver/contact/laws/terms.h"

namespace sgbem {

/// Archard's wear: each side recedes by its coefficient times the pressure times the sliding distance.
///
/// For a given slip, the wear increment is proportional to the pressure, so it acts as an additional normal compliance.
/// It is thus implicit in the pressure, and stable at any wear rate. The slip is found by fixed-point iteration.
class WearLaw {
 public:
  struct Trial {
    Vector slip;  ///< the assumed magnitude of the slip increment; empty if the step has no wear
    int iteration = 1;
  };

  explicit WearLaw(const LawNodes& nodes);

  /// The initial guess is the previous step's slip increment.
  Trial first_trial(const Vector& last_slip) const;

  void add_terms(const LawState& state, const Trial& trial, LawTerms& terms) const;
  /// Adds the step's wear depth per unit normal force, which is the only wear term that depends on the assumed slip.
  void add_compliance(const Trial& trial, Vector& compliance) const;
  /// Updates the assumed slip. Returns true if that slip changed and the step must be solved again.
  bool revise(const Vector& force, const Vector& step_slip, Trial& trial) const;
  /// Adds the step's wear to the state. Returns the (negative) work of the pressure as the surfaces wear away.
  double update(const StateTransfer& transfer, const Trial& trial, const ContactValues& values, LawState& state) const;
  /// Adds the combined wear depth of both sides to each contact node's gap.
  void add_depths(const LawState& state, Vector& gaps) const {
    for (const auto& [node, point, weight] : depths_) gaps[node] += weight * state[Variable::wear_integral][point];
  }

 private:
  Vector area_;
  Vector rate_;     ///< by contact node, the sum of the two sides' coefficients
  Entries depths_;  ///< maps the stored integrals of pressure times sliding to the contact nodes' wear depths
  bool wears_;
};

}  // namespace sgbem
